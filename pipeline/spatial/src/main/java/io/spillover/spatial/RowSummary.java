package io.spillover.spatial;

/**
 * All that a forecast uses of one row.
 *
 * @param averages of its own counts, from the last count to the plain mean
 * @param neighbours a recent average of the neighbours' counts
 * @param observed the number of periods with a count
 * @param level a recent average of its own counts
 * @param traits by {@link Trait#index}
 */
record RowSummary(
    double[] averages, double neighbours, int observed, double level, double[] traits) {
  double plainMean() {
    return averages[averages.length - 1];
  }
}
