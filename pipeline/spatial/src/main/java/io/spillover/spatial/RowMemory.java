package io.spillover.spatial;

/** What one row's past comes down to, updated period by period. Missing periods are skipped. */
final class RowMemory {
  /** Of the row's averages, from its last count to the plain mean of the window. */
  private static final double[] DECAYS = {0, 0.5, 0.8, 0.93, 1};

  static final int AVERAGES = DECAYS.length;

  private static final int SHORT = 1;
  private static final int MIDDLE = 2;
  private static final int LONG = 3;
  private static final int TRAITS = Trait.values().length;
  private static final double RECENT_DECAY = 0.75;
  private static final double LASTING_DECAY = 0.95;
  private static final double ERROR_DECAY = 0.85;
  private static final double ERROR_FLOOR = 1;

  /** A fall from millions to 0 would otherwise lie far beyond what the priors have seen. */
  private static final double DEEPEST_FALL = -3;

  private final double[] averages = new double[AVERAGES];
  private final double[] weights = new double[AVERAGES];
  private final double[] errors = new double[AVERAGES];
  private double recentSurprise;
  private double recentExposure;
  private double lastingSurprise;
  private double lastingExposure;
  private double neighbours;
  private int observed;

  void add(double count, double neighbourCount) {
    if (!isEmpty() && (count > 0 || !isSilent())) {
      recordErrors(count);
    }
    for (int k = 0; k < AVERAGES; k++) {
      weights[k] = DECAYS[k] * weights[k] + 1;
      averages[k] += (count - averages[k]) / weights[k];
    }
    neighbours += (neighbourCount - neighbours) / weights[MIDDLE];
    observed++;
  }

  /** On the scale of square roots, where Poisson noise has one variance at every level. */
  private void recordErrors(double count) {
    double root = Math.sqrt(count + 0.25);
    for (int k = 0; k < AVERAGES; k++) {
      double error = root - Math.sqrt(averages[k] + 0.25);
      errors[k] = ERROR_DECAY * errors[k] + error * error;
    }
    double surprise = 2 * Math.abs(root - Math.sqrt(averages[SHORT] + 0.25));
    // About the surprise that Poisson noise would bring; a run of zeros shows no volatility.
    double exposure = Math.sqrt((count + averages[SHORT]) / (count + averages[SHORT] + 1));
    recentSurprise = RECENT_DECAY * recentSurprise + surprise;
    recentExposure = RECENT_DECAY * recentExposure + exposure;
    lastingSurprise = LASTING_DECAY * lastingSurprise + surprise;
    lastingExposure = LASTING_DECAY * lastingExposure + exposure;
  }

  boolean isEmpty() {
    return observed == 0;
  }

  /** Whether every count so far was 0. */
  boolean isSilent() {
    return averages[AVERAGES - 1] == 0;
  }

  RowSummary summary() {
    double level = (averages[SHORT] + averages[MIDDLE]) / 2;
    double[] traits = new double[TRAITS];
    traits[Trait.ONE.index()] = 1;
    traits[Trait.LEVEL.index()] = Math.log1p(level) / 2;
    traits[Trait.ACTIVITY.index()] = level / (level + 0.3);
    traits[Trait.SILENCE.index()] = isSilent() ? 1 : 0;
    traits[Trait.NOVELTY.index()] = 1 / Math.sqrt(observed);
    traits[Trait.AGE.index()] = Math.log(observed / 30.0);
    traits[Trait.UNTRIED_LEVEL.index()] = Math.log1p(level) / (2.0 * observed * observed);
    traits[Trait.NEIGHBOUR_ACTIVITY.index()] = neighbours / (neighbours + 0.5);
    double jump = Math.max(DEEPEST_FALL, Math.log((averages[0] + 2) / (averages[MIDDLE] + 2)));
    traits[Trait.JUMP.index()] = jump;
    traits[Trait.JUMP_SIZE.index()] = Math.abs(jump);
    traits[Trait.TREND.index()] = Math.log((averages[SHORT] + 1) / (averages[LONG] + 1));
    traits[Trait.RECENT_VOLATILITY.index()] = Math.log((recentSurprise + 1) / (recentExposure + 1));
    traits[Trait.LASTING_VOLATILITY.index()] =
        Math.log((lastingSurprise + 1) / (lastingExposure + 1));
    for (int k = 0; k < AVERAGES; k++) {
      traits[Trait.ERROR_0.index() + k] =
          Math.log((errors[k] + ERROR_FLOOR) / (errors[MIDDLE] + ERROR_FLOOR));
    }
    return new RowSummary(averages.clone(), neighbours, observed, level, traits);
  }
}
