package io.spillover.spatial.internal.forecast;

/**
 * The inputs of one row's forecast.
 *
 * @param predictors the averages of its own counts, from the last count to the plain mean; then its
 *     usual share of its neighbours' last count, and of the other rows'. A share is NaN until those
 *     have had a count.
 * @param neighbours a recent average of the neighbours' counts
 * @param lastNeighbours their last count
 * @param observed the number of periods with a count
 * @param level a recent average of its own counts
 * @param features by {@link Feature#index}, and then the covariates
 */
public record RowFeatures(
    double[] predictors,
    double neighbours,
    double lastNeighbours,
    int observed,
    double level,
    double[] features) {
  static final int AVERAGES = 5;
  static final int SHARE_OF_NEIGHBOURS = AVERAGES;
  static final int SHARE_OF_OTHERS = AVERAGES + 1;
  static final int PREDICTORS = AVERAGES + 2;

  double plainMean() {
    return predictors[AVERAGES - 1];
  }
}
