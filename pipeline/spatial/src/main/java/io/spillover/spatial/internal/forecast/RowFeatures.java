package io.spillover.spatial.internal.forecast;

/**
 * The inputs of one row's forecast.
 *
 * @param averages of its own counts, from the last count to the plain mean
 * @param neighbours a recent average of the neighbours' counts
 * @param observed the number of periods with a count
 * @param level a recent average of its own counts
 * @param features by {@link Feature#index}
 */
public record RowFeatures(
    double[] averages, double neighbours, int observed, double level, double[] features) {
  double plainMean() {
    return averages[averages.length - 1];
  }
}
