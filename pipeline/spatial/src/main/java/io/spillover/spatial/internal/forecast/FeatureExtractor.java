package io.spillover.spatial.internal.forecast;

/**
 * Computes a row's features from exponentially weighted moving averages, period by period. Missing
 * periods are skipped.
 */
final class FeatureExtractor {
  /**
   * The decay factors of the row's averages, from its last count to the plain mean of the window.
   */
  private static final double[] DECAYS = {0, 0.5, 0.8, 0.93, 1};

  private static final int AVERAGES = RowFeatures.AVERAGES;
  private static final int PREDICTORS = RowFeatures.PREDICTORS;

  private static final int SHORT = 1;
  private static final int MIDDLE = 2;
  private static final int LONG = 3;
  private static final double RECENT_DECAY = 0.75;
  private static final double LASTING_DECAY = 0.95;
  private static final double ERROR_DECAY = 0.85;
  private static final double ERROR_FLOOR = 1;

  /** A fall from millions to 0 would otherwise lie far outside the data behind the priors. */
  private static final double MIN_JUMP = -3;

  /** Added to both sums of a share, so that a row without a count has one too. */
  private static final double SHARE_PSEUDOCOUNT = 0.5;

  /** See {@link RowFeatures#predictors}. */
  private final double[] predictors = new double[PREDICTORS];

  private final double[] weights = new double[AVERAGES];
  private final double[] errors = new double[PREDICTORS];
  private double recentError;
  private double recentNoise;
  private double lastingError;
  private double lastingNoise;
  private double neighbours;
  private double lastNeighbours;
  private double ownSum;
  private double neighbourSum;
  private double otherSum;
  private int observed;

  /** Takes the next period, with the means of the neighbours and of all other rows. */
  void add(double count, double neighbourCount, double otherCount) {
    if (!isEmpty() && (count > 0 || !isAllZero())) {
      recordErrors(count);
    }
    for (int k = 0; k < AVERAGES; k++) {
      weights[k] = DECAYS[k] * weights[k] + 1;
      predictors[k] += (count - predictors[k]) / weights[k];
    }
    neighbours += (neighbourCount - neighbours) / weights[MIDDLE];
    lastNeighbours = neighbourCount;
    ownSum += count;
    neighbourSum += neighbourCount;
    otherSum += otherCount;
    predictors[RowFeatures.SHARE_OF_NEIGHBOURS] = usualShare(neighbourCount, neighbourSum);
    predictors[RowFeatures.SHARE_OF_OTHERS] = usualShare(otherCount, otherSum);
    observed++;
  }

  private double usualShare(double last, double sum) {
    return sum == 0 ? Double.NaN : last * (ownSum + SHARE_PSEUDOCOUNT) / (sum + SHARE_PSEUDOCOUNT);
  }

  /** Errors are on the square-root scale, which stabilises the variance of Poisson counts. */
  private void recordErrors(double count) {
    double root = Math.sqrt(count + 0.25);
    for (int k = 0; k < PREDICTORS; k++) {
      double error = root - Math.sqrt(predictors[Double.isNaN(predictors[k]) ? MIDDLE : k] + 0.25);
      errors[k] = ERROR_DECAY * errors[k] + error * error;
    }
    double absoluteError = 2 * Math.abs(root - Math.sqrt(predictors[SHORT] + 0.25));
    // About the error that Poisson noise would give; a run of zeros shows no volatility.
    double poissonNoise = Math.sqrt((count + predictors[SHORT]) / (count + predictors[SHORT] + 1));
    recentError = RECENT_DECAY * recentError + absoluteError;
    recentNoise = RECENT_DECAY * recentNoise + poissonNoise;
    lastingError = LASTING_DECAY * lastingError + absoluteError;
    lastingNoise = LASTING_DECAY * lastingNoise + poissonNoise;
  }

  boolean isEmpty() {
    return observed == 0;
  }

  /** Whether every count so far was 0. */
  boolean isAllZero() {
    return ownSum == 0;
  }

  /** Adds the row's own features to those that are already in the array. */
  RowFeatures features(double[] features) {
    double level = (predictors[SHORT] + predictors[MIDDLE]) / 2;
    features[Feature.INTERCEPT.index()] = 1;
    features[Feature.LEVEL.index()] = Math.log1p(level) / 2;
    features[Feature.ACTIVITY.index()] = level / (level + 0.3);
    features[Feature.ALL_ZERO.index()] = isAllZero() ? 1 : 0;
    features[Feature.SHORT_HISTORY.index()] = 1 / Math.sqrt(observed);
    features[Feature.HISTORY_LENGTH.index()] = Math.log(observed / 30.0);
    features[Feature.SHORT_HISTORY_LEVEL.index()] = Math.log1p(level) / (2.0 * observed * observed);
    features[Feature.NEIGHBOUR_ACTIVITY.index()] = neighbours / (neighbours + 0.5);
    double jump = Math.max(MIN_JUMP, Math.log((predictors[0] + 2) / (predictors[MIDDLE] + 2)));
    features[Feature.JUMP.index()] = jump;
    features[Feature.JUMP_SIZE.index()] = Math.abs(jump);
    features[Feature.TREND.index()] = Math.log((predictors[SHORT] + 1) / (predictors[LONG] + 1));
    features[Feature.RECENT_VOLATILITY.index()] = Math.log((recentError + 1) / (recentNoise + 1));
    features[Feature.LASTING_VOLATILITY.index()] =
        Math.log((lastingError + 1) / (lastingNoise + 1));
    // A row that breaks out of a steady panel must not be forecast to stay as it was.
    features[Feature.STEADINESS.index()] *=
        PanelFeatures.steadiness(features[Feature.LASTING_VOLATILITY.index()]);
    for (int k = 0; k < PREDICTORS; k++) {
      features[Feature.ERROR_0.index() + k] =
          Math.log((errors[k] + ERROR_FLOOR) / (errors[MIDDLE] + ERROR_FLOOR));
    }
    return new RowFeatures(
        predictors.clone(), neighbours, lastNeighbours, observed, level, features);
  }
}
