package io.spillover.benchmarks;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Fits each of many SARAR data sets here and then in R's spatialreg, and compares the two. */
final class SararBenchmark {
  private static final String FORMULA = "y ~ x1 + x2 + x3 + x4";

  /** In the order of R's answers. */
  private static final List<String> TERMS =
      List.of("(Intercept)", "x1", "x2", "x3", "x4", "spatial_lag", "spatial_error");

  /** Fits of each use of weights before the timing, for each one within it. */
  private static final int WARM_UP = 4;

  /**
   * A model of ours, and the methods of R that it is set against.
   *
   * @param tolerance the largest difference between the same estimates, in standard errors
   */
  private record Comparison(
      String title, String estimator, String keys, double tolerance, List<String> methods) {}

  /** gstsls finds the spatial error from other moments, so it agrees only statistically. */
  private static final List<Comparison> COMPARISONS =
      List.of(
          new Comparison(
              "Maximum likelihood",
              "sarar-ml",
              "",
              0.01,
              List.of(
                  "Matrix",
                  "Matrix, default starts",
                  "Matrix_J",
                  "LU",
                  "Chebyshev",
                  "MC",
                  "moments")),
          new Comparison("GS2SLS", "sarar-gs2sls", "", 1, List.of("gstsls")),
          new Comparison(
              "GS2SLS, `limited_predictor: false`",
              "sarar-gs2sls",
              "limited_predictor: false,",
              1,
              List.of("gstsls")));

  /** One of R's methods: its times, and the farthest that it came from our estimates. */
  private static final class Method {
    private final String name;
    private final Timings timings = new Timings();
    private double difference;

    Method(String name) {
      this.name = name;
    }
  }

  /** The times of both sides, for one comparison and one use of weights. */
  private record Tally(Comparison comparison, WeightsUse use, Timings ours, List<Method> methods) {
    static Tally of(Comparison comparison, WeightsUse use) {
      return new Tally(
          comparison, use, new Timings(), comparison.methods().stream().map(Method::new).toList());
    }

    void measure(Path study, Spatialreg r) throws IOException {
      TimedFit timed = TimedFit.of(study);
      if (timed.fit().status() != Fit.Status.OK) {
        throw new IllegalStateException("a fit is not ok: " + timed.fit().message());
      }
      ours.add(timed.millis());
      for (Method method : methods) {
        Spatialreg.Answer answer = r.fit(method.name, use, study);
        method.timings.add(answer.millis());
        method.difference =
            Math.max(method.difference, difference(timed.fit(), answer.estimates()));
      }
    }

    Method fastestThatAgrees() {
      return methods.stream()
          .filter(method -> method.difference <= comparison.tolerance())
          .min(Comparator.comparingDouble(method -> method.timings.median()))
          .orElseThrow(
              () -> new IllegalStateException("R reaches other estimates: " + comparison.title()));
    }

    void print(Method method, MarkdownTable table) {
      table.row(
          comparison.title(),
          use.word(),
          ours.describe(),
          method.name,
          method.timings.describe(),
          Timings.rounded(method.timings.median() / ours.median()),
          String.format(Locale.ROOT, "%.4f", method.difference));
    }
  }

  private SararBenchmark() {}

  /** {@code weights} is as for {@code simulate}; its links must be symmetric and unweighted. */
  static void run(String weights, int fits, PrintStream out) throws IOException {
    List<Tally> tallies = new ArrayList<>();
    try (Spatialreg r = new Spatialreg()) {
      for (Comparison comparison : COMPARISONS) {
        try (DataSets data =
            new DataSets(comparison.estimator(), weights, FORMULA, comparison.keys())) {
          out.printf(
              Locale.ROOT,
              "%s: %d data sets of %,d units for each use of weights, beside %s%n",
              comparison.title(),
              fits,
              data.units(),
              r.version());
          tallies.addAll(measure(comparison, data, fits, r));
        }
      }
    }
    out.println("\nEvery method of R:");
    MarkdownTable all = table(out);
    tallies.forEach(tally -> tally.methods().forEach(method -> tally.print(method, all)));
    out.println("\nR's fastest method that reaches the same estimates:");
    MarkdownTable fastest = table(out);
    tallies.forEach(tally -> tally.print(tally.fastestThatAgrees(), fastest));
  }

  private static List<Tally> measure(Comparison comparison, DataSets data, int fits, Spatialreg r)
      throws IOException {
    for (int fit = 0; fit < WARM_UP * fits; fit++) {
      for (WeightsUse use : WeightsUse.values()) {
        TimedFit.of(data.next(use));
      }
    }
    // R loads and compiles its functions on their first use.
    Tally.of(comparison, WeightsUse.KEPT).measure(data.next(WeightsUse.KEPT), r);
    List<Tally> tallies =
        Stream.of(WeightsUse.values()).map(use -> Tally.of(comparison, use)).toList();
    for (int fit = 0; fit < fits; fit++) {
      for (Tally tally : tallies) {
        tally.measure(data.next(tally.use()), r);
      }
    }
    return tallies;
  }

  /** The largest difference between our estimates and R's, in our standard errors. */
  private static double difference(Fit fit, double[] theirs) {
    List<String> terms = fit.coefficients().stream().map(Fit.Coefficient::term).toList();
    double largest = 0;
    for (int k = 0; k < TERMS.size(); k++) {
      Estimate ours = fit.coefficients().get(terms.indexOf(TERMS.get(k))).estimate();
      largest = Math.max(largest, Math.abs(ours.value() - theirs[k]) / ours.stdError());
    }
    return largest;
  }

  private static MarkdownTable table(PrintStream out) {
    return new MarkdownTable(
        out, "Fit", "Weights", "Spillover", "R's method", "R", "Ratio", "Difference");
  }
}
