package io.spillover.spatial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.spillover.spatial.Regressor.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Shorthand for samples and for reading fits. */
final class Samples {
  private Samples() {}

  /** Terms from words: 1 is the intercept, a:b a product, and a@ORIGIN gives a role. */
  static List<Term> terms(String words) {
    return Arrays.stream(words.split(" "))
        .map(
            word ->
                word.equals("1")
                    ? Term.INTERCEPT
                    : new Term(
                        word, Arrays.stream(word.split(":")).map(Samples::regressor).toList()))
        .toList();
  }

  static Regressor regressor(String word) {
    String[] parts = word.split("@", -1);
    return new Regressor(parts[0], parts.length == 1 ? Role.OWN : Role.valueOf(parts[1]));
  }

  static Rows units(int n) {
    return Rows.ofUnits(IntStream.range(0, n).mapToObj(i -> "U" + i).toList());
  }

  static Slice.Builder slice(String period, Rows rows, double[] y, Map<String, double[]> columns) {
    Slice.Builder slice = Slice.builder(period, rows, y);
    columns.forEach((word, values) -> slice.values(regressor(word), values));
    return slice;
  }

  static Sample sample(String terms, double[] y, Map<String, double[]> columns) {
    return pooled(terms, slice("1990", units(y.length), y, columns).build());
  }

  static Sample pooled(String terms, Slice... slices) {
    return new Sample("y", terms(terms), List.of(slices), 0.9, 1);
  }

  static double[] column(int n, IntToDoubleFunction value) {
    return IntStream.range(0, n).mapToDouble(value).toArray();
  }

  static double[] normals(int n, Random random) {
    return column(n, i -> random.nextGaussian());
  }

  static double[] response(Model model, double[] x, Random random) {
    return column(x.length, i -> model.draw(0.2 + 0.5 * x[i], random));
  }

  static double[] parts(Fit fit, Function<Estimate, Double> part) {
    return fit.coefficients().stream().mapToDouble(c -> part.apply(c.estimate())).toArray();
  }

  static double statistic(Fit fit, String name) {
    return fit.statistics().stream()
        .filter(statistic -> statistic.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + name + ": " + fit.message()))
        .value();
  }

  static void assertClose(double[] actual, double[] expected, double relative) {
    assertEquals(expected.length, actual.length);
    for (int k = 0; k < expected.length; k++) {
      assertClose(actual[k], expected[k], relative);
    }
  }

  static void assertClose(double actual, double expected, double relative) {
    assertEquals(expected, actual, relative * Math.abs(expected));
  }
}
