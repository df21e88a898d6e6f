package io.spillover.examples;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.SararMl;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes data from y = 0.5·Wy + 1 + 2x + e on a ring of units, and fits that model. */
public final class FitSpatialLag {
  private static final int UNITS = 500;

  private FitSpatialLag() {}

  public static void main(String[] arguments) {
    // Each unit has two links: to the one before it, and to the one after.
    int[] from = IntStream.range(0, 2 * UNITS).map(link -> link / 2).toArray();
    int[] to = new int[from.length];
    Arrays.setAll(to, link -> Math.floorMod(from[link] + (link % 2 == 0 ? -1 : 1), UNITS));
    double[] ones = Arrays.stream(from).mapToDouble(link -> 1).toArray();
    Weights weights = Normalization.ROW.apply(Weights.of(UNITS, from, to, ones));

    Random random = new Random(1);
    double[] x = random.doubles(UNITS).toArray();
    double[] own = Arrays.stream(x).map(value -> 1 + 2 * value + random.nextGaussian()).toArray();
    double[] y = new double[UNITS];
    for (int round = 0; round < 60; round++) {
      double[] lag = weights.times(y);
      Arrays.setAll(y, unit -> 0.5 * lag[unit] + own[unit]);
    }

    Rows rows = Rows.ofUnits(IntStream.range(0, UNITS).mapToObj(unit -> "u" + unit).toList());
    Regressor regressor = new Regressor("x", Regressor.Role.OWN);
    Slice slice = Slice.builder("all", rows, y).values(regressor, x).weights(weights).build();
    List<Term> terms = List.of(Term.INTERCEPT, new Term("x", List.of(regressor)));
    Fit fit = new SararMl().fit(new Sample("y", terms, List.of(slice), 0.95, 1));

    System.out.println(("Status " + fit.status() + " " + fit.message()).strip());
    fit.coefficients().forEach(coefficient -> print(coefficient.term(), coefficient.estimate()));
    fit.impacts().forEach(i -> print(i.variable() + " " + i.effect(), i.estimate()));
  }

  private static void print(String name, Estimate estimate) {
    System.out.printf(
        Locale.ROOT,
        "%-12s %5.2f  [%.2f, %.2f]%n",
        name,
        estimate.value(),
        estimate.lower(),
        estimate.upper());
  }
}
