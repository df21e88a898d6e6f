package io.spillover.app.montecarlo;

import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.study.Words;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Fits models to many simulated samples, and tabulates their estimates against the true values. */
public final class MonteCarlo {
  private static final int BATCH = 32;

  private final SampleGenerator generator;
  private final List<CandidateModel> candidates;
  private final List<ModelSpec> models;

  public MonteCarlo(SampleGenerator generator, List<CandidateModel> candidates) {
    this.generator = generator;
    this.candidates = candidates;
    models =
        candidates.stream()
            .map(candidate -> candidate.model(generator.trueModel, generator.periods))
            .toList();
  }

  /**
   * Each trial has its own random generator, so the table does not depend on the number of cores.
   */
  public String run(int trials, long seed, Terminal terminal) {
    SplittableRandom seeds = new SplittableRandom(seed);
    List<List<List<Fit.Coefficient>>> results = new ArrayList<>();
    while (results.size() < trials) {
      terminal.progress(() -> "Trial " + results.size() + " of " + trials);
      List<SplittableRandom> batch =
          Stream.generate(seeds::split).limit(Math.min(BATCH, trials - results.size())).toList();
      results.addAll(batch.parallelStream().map(this::trial).toList());
    }
    TextTable table =
        new TextTable("llrrrrrrrr")
            .row(
                "estimator",
                "term",
                "truth",
                "mean",
                "deviation",
                "RMSE",
                "mean error",
                "overconfidence",
                "coverage",
                "fits ok");
    for (int i = 0; i < candidates.size(); i++) {
      Map<String, List<Estimate>> byTerm = new LinkedHashMap<>();
      for (List<List<Fit.Coefficient>> trial : results) {
        trial
            .get(i)
            .forEach(
                coefficient ->
                    byTerm
                        .computeIfAbsent(coefficient.term(), term -> new ArrayList<>())
                        .add(coefficient.estimate()));
      }
      String label = candidates.get(i).label();
      byTerm.forEach((term, estimates) -> summarize(table, label, term, estimates));
      if (byTerm.isEmpty()) {
        table.row(label, "", "", "", "", "", "", "", "", "0");
      }
    }
    return Words.count(trials, "trial")
        + " of "
        + Words.count((long) generator.rows.size() * generator.periods, "row")
        + "\n"
        + table.render()
        + "\n";
  }

  /** Each candidate's coefficients; none if its fit was not ok. */
  private List<List<Fit.Coefficient>> trial(SplittableRandom random) {
    List<SampleGenerator.Draw> draws = generator.draw(random);
    long seed = random.nextLong();
    return models.stream()
        .map(
            model -> {
              List<Slice> slices =
                  draws.stream()
                      .map(
                          draw ->
                              generator.slice(
                                  draw, model.terms(), model.weighting().errorWeights() != null))
                      .toList();
              Fit fit =
                  model
                      .estimator()
                      .fit(
                          model
                              .options()
                              .apply(new Sample("y", model.terms(), slices, 0.95, seed))
                              .withCoefficientsOnly(true));
              return fit.status() == Fit.Status.OK
                  ? fit.coefficients()
                  : List.<Fit.Coefficient>of();
            })
        .toList();
  }

  private void summarize(TextTable table, String label, String term, List<Estimate> estimates) {
    // A lag of the observed response stands in for the spatial lag.
    double truth =
        generator
            .trueModel
            .truth()
            .getOrDefault(
                term.equals("W(y)") || term.equals("W(log1p(y))") ? "spatial_lag" : term,
                Double.NaN);
    ToDoubleFunction<ToDoubleFunction<Estimate>> average =
        part -> estimates.stream().mapToDouble(part).average().orElseThrow();
    double mean = average.applyAsDouble(Estimate::value);
    double standardDeviation =
        Math.sqrt(
            average.applyAsDouble(e -> Math.pow(e.value() - mean, 2))
                * estimates.size()
                / (estimates.size() - 1));
    double meanStandardError = average.applyAsDouble(Estimate::stdError);
    double coverage =
        Double.isNaN(truth)
            ? truth
            : average.applyAsDouble(e -> e.lower() <= truth && truth <= e.upper() ? 1 : 0);
    table.row(
        label,
        term,
        fixed(truth),
        fixed(mean),
        fixed(standardDeviation),
        fixed(Math.sqrt(average.applyAsDouble(e -> Math.pow(e.value() - truth, 2)))),
        fixed(meanStandardError),
        fixed(standardDeviation / meanStandardError),
        fixed(coverage),
        Integer.toString(estimates.size()));
  }

  private static String fixed(double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : ".";
  }
}
