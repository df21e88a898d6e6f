package io.spillover.benchmarks;

import io.spillover.spatial.Conley;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Estimator;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Ols;
import io.spillover.spatial.Poisson;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Sample.Errors;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialTwoStage;
import io.spillover.spatial.Term;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How often the 95% intervals under absorbed effects, clusters and Conley's errors hold β. */
final class ClusterCoverageStudy {
  private static final double BETA = 0.3;
  private static final Regressor X = new Regressor("x", Role.OWN);
  private static final Regressor Z = new Regressor("z", Role.OWN);
  private static final List<Grouping> TWO_WAY = List.of(Grouping.UNIT, Grouping.PERIOD);

  private record Case(String title, Estimator estimator, Function<Random, Sample> draw) {}

  private ClusterCoverageStudy() {}

  static void run(int trials, PrintStream out) {
    MarkdownTable table = new MarkdownTable(out, "Model", "Mean estimate", "Coverage", "Not `ok`");
    for (Case one : cases()) {
      Random random = new Random(1);
      List<Estimate> slopes =
          IntStream.range(0, trials)
              .mapToObj(
                  trial -> one.estimator.fit(one.draw.apply(random).withCoefficientsOnly(true)))
              .filter(fit -> fit.status() == Fit.Status.OK)
              .map(fit -> fit.coefficient("x"))
              .toList();
      double covered = slopes.stream().filter(e -> e.lower() < BETA && BETA < e.upper()).count();
      table.row(
          one.title,
          String.format(
              Locale.ROOT,
              "%.3f",
              slopes.stream().mapToDouble(Estimate::value).average().orElse(0)),
          String.format(Locale.ROOT, "%.1f%%", 100 * covered / slopes.size()),
          Integer.toString(trials - slopes.size()));
    }
  }

  private static List<Case> cases() {
    Grouping exporter = Grouping.of(Grouping.Key.SOURCE, Grouping.Key.PERIOD);
    Grouping importer = Grouping.of(Grouping.Key.TARGET, Grouping.Key.PERIOD);
    return List.of(
        new Case(
            "`ols`, two effects, 100 units by 3 periods",
            new Ols(),
            random -> panel(random, 100, 3, 0, false).withFixedEffects(TWO_WAY)),
        new Case(
            "The same by 6 periods, with serial correlation and `errors: unit`",
            new Ols(),
            random ->
                panel(random, 100, 6, 0.7, false)
                    .withFixedEffects(TWO_WAY)
                    .withErrors(Errors.BY_UNIT)),
        new Case(
            "`s2sls`, likewise",
            new SpatialTwoStage(),
            random ->
                panel(random, 100, 6, 0.7, true)
                    .withFixedEffects(TWO_WAY)
                    .withErrors(Errors.BY_UNIT)),
        new Case(
            "`ols` without effects, 40 by 40, `errors: [unit, period]`",
            new Ols(),
            random -> panel(random, 40, 40, 0, false).withClusters(TWO_WAY)),
        new Case(
            "`ols`, 1,000 places along the equator, `errors: conley`",
            new Ols(),
            ClusterCoverageStudy::alongTheEquator),
        new Case(
            "Two-way PPML, 40 countries, `errors: robust`",
            new Poisson(),
            random ->
                flows(random, 40, 1)
                    .withFixedEffects(List.of(exporter, importer))
                    .withErrors(Errors.ROBUST)),
        new Case(
            "Three-way PPML, 30 countries by 4 periods, `errors: dyad`",
            new Poisson(),
            random ->
                flows(random, 30, 4)
                    .withFixedEffects(List.of(exporter, importer, Grouping.DYAD))
                    .withErrors(Errors.BY_DYAD)));
  }

  /** Each of x and the error has a part by unit, a part by period, and an AR(1) part. */
  private static Sample panel(
      Random random, int units, int periods, double ar, boolean endogenous) {
    double[][] byUnit = {normal(random, units), normal(random, units)};
    double[][] own = {new double[units], new double[units]};
    Rows rows = Rows.ofUnits(ids(units));
    List<Slice> slices = new ArrayList<>();
    for (int t = 0; t < periods; t++) {
      double[] byPeriod = normal(random, 2);
      double[] x = new double[units];
      double[] y = new double[units];
      for (int i = 0; i < units; i++) {
        own[0][i] = ar * own[0][i] + random.nextGaussian();
        own[1][i] = ar * own[1][i] + random.nextGaussian();
        x[i] = byUnit[0][i] + byPeriod[0] + own[0][i] + (endogenous ? own[1][i] / 2 : 0);
        y[i] = BETA * x[i] + byUnit[1][i] + byPeriod[1] + own[1][i];
      }
      slices.add(Slice.builder("t" + t, rows, y).values(X, x).values(Z, own[0].clone()).build());
    }
    return endogenous
        ? sample(slices).withEndogenous(Set.of("x"), List.of(new Term("z", List.of(Z))))
        : sample(slices);
  }

  /** Both x and the error are sums over five places, which lie 11 km apart. */
  private static Sample alongTheEquator(Random random) {
    int places = 1000;
    double[] x = movingSum(normal(random, places + 4));
    double[] y = movingSum(normal(random, places + 4));
    Arrays.setAll(y, i -> y[i] + BETA * x[i]);
    Slice slice =
        Slice.builder("all", Rows.ofUnits(ids(places)), y)
            .values(X, x)
            .values(new Regressor("north", Role.OWN), new double[places])
            .values(
                new Regressor("east", Role.OWN),
                IntStream.range(0, places).mapToDouble(i -> 0.1 * i).toArray())
            .build();
    return sample(List.of(slice)).withConley(new Conley("north", "east", 50));
  }

  private static double[] movingSum(double[] values) {
    return IntStream.range(0, values.length - 4)
        .mapToDouble(i -> Arrays.stream(values, i, i + 5).sum())
        .toArray();
  }

  /**
   * A fifth of the flows are 0 at random; the others are log-normal, with variance equal to mean.
   */
  private static Sample flows(Random random, int countries, int periods) {
    int[] dyads =
        IntStream.range(0, countries * countries)
            .filter(d -> d / countries != d % countries)
            .toArray();
    Rows rows =
        Rows.ofDyads(
            ids(countries),
            IntStream.of(dyads).map(d -> d / countries).toArray(),
            IntStream.of(dyads).map(d -> d % countries).toArray());
    double[] cost = periods > 1 ? normal(random, dyads.length) : new double[dyads.length];
    List<Slice> slices = new ArrayList<>();
    for (int t = 0; t < periods; t++) {
      double[] size = normal(random, countries);
      double[] x = normal(random, dyads.length);
      double[] y = new double[dyads.length];
      for (int row = 0; row < y.length; row++) {
        double effects = (size[rows.source(row)] + size[rows.target(row)] - cost[row]) / 2;
        x[row] += effects;
        double mean = Math.exp(BETA * x[row] + effects);
        double spread = Math.log1p(1 / mean);
        double noise = Math.exp(Math.sqrt(spread) * random.nextGaussian() - spread / 2);
        y[row] = random.nextInt(5) == 0 ? 0 : mean * noise;
      }
      slices.add(Slice.builder("t" + t, rows, y).values(X, x).build());
    }
    return sample(slices);
  }

  private static Sample sample(List<Slice> slices) {
    return new Sample("y", List.of(Term.INTERCEPT, new Term("x", List.of(X))), slices, 0.95, 1);
  }

  private static List<String> ids(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static double[] normal(Random random, int count) {
    return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
  }
}
