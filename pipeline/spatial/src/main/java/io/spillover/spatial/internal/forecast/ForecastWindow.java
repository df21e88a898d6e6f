package io.spillover.spatial.internal.forecast;

import io.spillover.spatial.CountHistory;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The checked window of a count series, and the training examples that it holds. */
public final class ForecastWindow {
  /** A row as it stood at an earlier origin, and the count that followed. */
  public record Example(RowFeatures row, double count, double weight) {}

  /** Beyond this, doubles soon cannot tell neighbouring counts apart. */
  private static final double LARGEST_COUNT = 1e15;

  /** An outcome below it counts as 0, since the likelihood divides by it. */
  private static final double NEGLIGIBLE_COUNT = 1e-12;

  private static final double MAX_WEIGHTED_LEVEL = 100;

  /** The most examples kept in each stratum; see {@link #stratum}. */
  private static final int[] QUOTAS = {1000, 1000, 6000, 12_000};

  /** Its multiples spread evenly over (0, 1) and fall in step with no period of the data. */
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private static final int FEATURES = Feature.values().length;

  private final double[][] history;
  private final double @Nullable [][] neighbours;
  private final int rows;
  private final PanelFeatures panel;
  private final List<Covariate> covariates;

  @FunctionalInterface
  private interface Visitor {
    void visit(FeatureExtractor extractor, int origin, int row, double outcome);
  }

  public ForecastWindow(CountHistory given) {
    history = given.counts();
    neighbours = given.neighbours();
    if (history.length == 0) {
      throw new IllegalArgumentException("A forecast needs at least one period of history.");
    }
    if (!(given.season() == 0 || given.season() >= 2)) {
      throw new IllegalArgumentException(
          "The season is %s, but must be 0 or at least 2 periods."
              .formatted(Messages.number(given.season())));
    }
    rows = history[0].length;
    checkCounts("history", history);
    if (neighbours != null) {
      checkCounts("neighbours' history", neighbours);
    }
    given.covariates().forEach(table -> checkShape("covariate's history", table));
    panel = new PanelFeatures(history, given.season());
    covariates = given.covariates().stream().map(Covariate::new).toList();
  }

  private void checkShape(String name, double[][] table) {
    if (table.length != history.length) {
      throw new IllegalArgumentException(
          "The %s has %s, but needs %s."
              .formatted(name, Messages.count(table.length, "period"), history.length));
    }
    for (double[] period : table) {
      if (period.length != rows) {
        throw new IllegalArgumentException(
            "A period of the %s has %s, but needs %s."
                .formatted(name, Messages.count(period.length, "row"), rows));
      }
    }
  }

  private void checkCounts(String name, double[][] table) {
    checkShape(name, table);
    for (double[] period : table) {
      for (double count : period) {
        if (count < 0 || count > LARGEST_COUNT) {
          throw new IllegalArgumentException(
              "The %s holds %s, but counts must lie between 0 and 1e15."
                  .formatted(name, Messages.number(count)));
        }
      }
    }
  }

  int rows() {
    return rows;
  }

  /** The row at the origin; null if it was never observed. */
  public @Nullable RowFeatures features(int row, int horizon) {
    FeatureExtractor extractor = new FeatureExtractor();
    for (int t = 0; t < history.length; t++) {
      addPeriod(extractor, t, row);
    }
    return extractor.isEmpty() ? null : features(extractor, history.length - 1, row, horizon);
  }

  private RowFeatures features(FeatureExtractor extractor, int origin, int row, int horizon) {
    double[] features = new double[FEATURES + covariates.size()];
    panel.fill(features, origin, horizon);
    for (int k = 0; k < covariates.size(); k++) {
      features[FEATURES + k] = covariates.get(k).at(origin, row);
    }
    return extractor.features(features);
  }

  private void addPeriod(FeatureExtractor extractor, int t, int row) {
    if (!Double.isNaN(history[t][row])) {
      double neighbourMean = neighbours == null ? 0 : neighbours[t][row];
      extractor.add(
          history[t][row],
          Double.isNaN(neighbourMean) ? 0 : neighbourMean,
          panel.othersMean(t, history[t][row]));
    }
  }

  /**
   * A stratum with more examples than its quota is sampled systematically, with inverse-probability
   * weights.
   */
  public List<Example> examples(int horizon) {
    long[] totals = new long[QUOTAS.length];
    visit(horizon, (extractor, origin, row, count) -> totals[stratum(extractor, count)]++);
    long[] seen = new long[QUOTAS.length];
    List<Example> examples = new ArrayList<>();
    visit(
        horizon,
        (extractor, origin, row, count) -> {
          int stratum = stratum(extractor, count);
          double share = Math.min(1, (double) QUOTAS[stratum] / totals[stratum]);
          double position = ++seen[stratum] * GOLDEN_RATIO;
          if (position - Math.floor(position) < share) {
            RowFeatures features = features(extractor, origin, row, horizon);
            examples.add(new Example(features, count, exampleWeight(features, horizon) / share));
          }
        });
    return examples;
  }

  /**
   * Rows with high counts weigh more, as they do in the CRPS. Rows seen for under a third of the
   * window weigh less, being unlike those at the origin. Examples overlap by their horizon, so they
   * share one weight. None of this looks at the outcome, so the weighted likelihood stays a proper
   * score.
   */
  private double exampleWeight(RowFeatures row, int horizon) {
    double completeness = Math.min(1, 3.0 * row.observed() / (history.length - horizon));
    return Math.pow(1 + Math.min(row.level(), MAX_WEIGHTED_LEVEL), 0.25)
        * completeness
        * completeness
        / horizon;
  }

  /** The strata are by whether the row had ever had a count, and whether one followed. */
  private static int stratum(FeatureExtractor extractor, double count) {
    return (extractor.isAllZero() ? 0 : 2) + (count > 0 ? 1 : 0);
  }

  private void visit(int horizon, Visitor visitor) {
    for (int row = 0; row < rows; row++) {
      Interrupts.check();
      FeatureExtractor extractor = new FeatureExtractor();
      for (int t = 0; t + horizon < history.length; t++) {
        addPeriod(extractor, t, row);
        double count = history[t + horizon][row];
        if (!extractor.isEmpty() && !Double.isNaN(count)) {
          visitor.visit(extractor, t, row, count < NEGLIGIBLE_COUNT ? 0 : count);
        }
      }
    }
  }
}
