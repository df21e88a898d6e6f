package io.spillover.benchmarks;

import io.spillover.benchmarks.SimulatedPanel.Truth;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararGs2sls;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** How often the 95% intervals of spatial panels, several lags and robust errors hold the truth. */
final class CoverageStudy {
  private static final Regressor X = new Regressor("x", Regressor.Role.OWN);
  private static final Regressor PAST = new Regressor("past", Regressor.Role.OWN);

  private record Case(
      String title, Estimator estimator, Truth truth, int periods, Sample.Errors errors) {}

  private CoverageStudy() {}

  private static List<Case> cases() {
    List<Weights> one = List.of(SimulatedPanel.lattice(10, 1));
    List<Weights> two = List.of(one.get(0), SimulatedPanel.lattice(10, 2));
    Truth twoLags = new Truth(two, List.of(0.3, 0.2), 0, 0, false, false, false);
    Truth unequal = new Truth(one, List.of(0.4), 0, 0, true, false, true);
    Truth both = new Truth(one, List.of(0.4), 0.3, 0, true, false, false);
    Truth dynamic = new Truth(one, List.of(0.3), 0, 0.4, true, false, false);
    Estimator ml = new SararMl();
    Sample.Errors usual = Sample.Errors.DEFAULT;
    return List.of(
        new Case(
            "Unit effects", ml, new Truth(one, List.of(0.4), 0, 0, true, false, false), 5, usual),
        new Case(
            "Unit and period effects",
            ml,
            new Truth(one, List.of(0.4), 0, 0, true, true, false),
            5,
            usual),
        new Case("Unit effects and ρ", ml, both, 5, usual),
        new Case("Unit effects and ρ", ml, both, 20, usual),
        new Case("Unit effects, unequal skewed errors", ml, unequal, 5, usual),
        new Case("The same with `errors: robust`", ml, unequal, 5, Sample.Errors.ROBUST),
        new Case("Two lags, `sarar-ml`", ml, twoLags, 5, usual),
        new Case("Two lags, `sarar-gs2sls`", new SararGs2sls(), twoLags, 5, usual),
        new Case("Unit effects and `lag(y, 1)`", ml, dynamic, 5, usual),
        new Case("Unit effects and `lag(y, 1)`", ml, dynamic, 30, usual));
  }

  static void run(int trials, PrintStream out) {
    MarkdownTable table =
        new MarkdownTable(
            out, "Model", "Periods", "β", "λ", "ρ", "Total impact", "Long-run total", "Not `ok`");
    for (Case one : cases()) {
      Random random = new Random(1);
      List<Fit> fits = new ArrayList<>();
      for (int trial = 0; trial < trials; trial++) {
        fits.add(
            one.estimator()
                .fit(sample(one, SimulatedPanel.draw(one.truth(), one.periods(), 1, random))));
      }
      fits.removeIf(fit -> fit.status() != Fit.Status.OK);
      Truth truth = one.truth();
      double lambdas = truth.lambdas().stream().mapToDouble(Double::doubleValue).sum();
      String lag = truth.lambdas().size() > 1 ? "spatial_lag:w0" : "spatial_lag";
      table.row(
          one.title(),
          Integer.toString(one.periods()),
          coverage(fits.stream().map(fit -> fit.coefficient("x")).toList(), 1),
          coverage(fits.stream().map(fit -> fit.coefficient(lag)).toList(), truth.lambdas().get(0)),
          truth.rho() == 0
              ? ""
              : coverage(
                  fits.stream().map(fit -> fit.coefficient("spatial_error")).toList(), truth.rho()),
          coverage(totals(fits, "x"), 1 / (1 - lambdas)),
          coverage(totals(fits, "long_run:x"), 1 / (1 - lambdas - truth.gamma())),
          Integer.toString(trials - fits.size()));
    }
  }

  private static Sample sample(Case one, SimulatedPanel panel) {
    Truth truth = one.truth();
    Weights first = truth.weights().get(0);
    Map<String, Weights> named = new LinkedHashMap<>();
    truth.weights().forEach(weights -> named.put("w" + named.size(), weights));
    Rows rows = Rows.ofUnits(IntStream.range(0, first.size()).mapToObj(Integer::toString).toList());
    List<Slice> slices = new ArrayList<>();
    for (int t = 0; t < one.periods(); t++) {
      Slice.Builder slice =
          Slice.builder(Integer.toString(t), rows, panel.responses().get(t + 1))
              .values(X, panel.regressors().get(t).get(0))
              .values(PAST, panel.responses().get(t))
              .weights(first);
      if (named.size() > 1) {
        slice.lagWeights(named);
      }
      slices.add((truth.rho() == 0 ? slice : slice.errorWeights(first)).build());
    }
    List<Term> terms =
        List.of(Term.INTERCEPT, new Term("x", List.of(X)), new Term("past", List.of(PAST)));
    List<Grouping> effects = List.of(Grouping.UNIT, Grouping.PERIOD);
    return new Sample("y", terms.subList(0, truth.gamma() == 0 ? 2 : 3), slices, 0.95, 1)
        .withFixedEffects(
            effects.subList(truth.unitEffects() ? 0 : 1, truth.periodEffects() ? 2 : 1))
        .withEarlierResponses(Set.of("past"))
        .withErrors(one.errors())
        .withLimitedPredictor(false);
  }

  private static List<Estimate> totals(List<Fit> fits, String variable) {
    return fits.stream()
        .flatMap(fit -> fit.impacts().stream())
        .filter(
            impact -> impact.variable().equals(variable) && impact.effect() == Impact.Effect.TOTAL)
        .map(Impact::estimate)
        .toList();
  }

  private static String coverage(List<Estimate> estimates, double truth) {
    long held =
        estimates.stream().filter(one -> one.lower() <= truth && truth <= one.upper()).count();
    return estimates.isEmpty()
        ? ""
        : String.format(Locale.ROOT, "%.1f%%", 100.0 * held / estimates.size());
  }
}
