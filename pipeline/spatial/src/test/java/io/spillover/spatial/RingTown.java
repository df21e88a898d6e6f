package io.spillover.spatial;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.hipparchus.linear.MatrixUtils;

/** The made-up data of ring-town.R, and what R makes of them. */
final class RingTown {
  static final int N = 40;
  static final Weights W = Normalization.ROW.apply(Maps.of(N, RingTown::link));
  static final Weights M =
      Normalization.ROW.apply(
          Maps.of(N, (a, b) -> List.of(3, N - 3).contains(Math.floorMod(b - a, N)) ? 1 : 0));
  private static final double[] X = Samples.column(N, i -> Math.sin(i * i));
  private static final double[] Z = Samples.column(N, i -> Math.cos(3 * i) + i / (double) N);

  private RingTown() {}

  static double link(int a, int b) {
    boolean linked = List.of(1, 2, N - 1).contains(Math.floorMod(b - a, N)) || b == (7 * a + 3) % N;
    return linked ? 1 + (a + 2 * b) % 3 : 0;
  }

  static double[] response() {
    double[] u =
        MatrixUtils.inverse(Maps.filter(M, 0.3))
            .operate(Samples.column(N, i -> Math.sin(i * i * i + 1)));
    return MatrixUtils.inverse(Maps.filter(W, 0.4))
        .operate(Samples.column(N, i -> 1 + 2 * X[i] - Z[i] + u[i]));
  }

  static Slice.Builder slice(double[] y) {
    return Samples.slice("all", Samples.units(N), y, Map.of("x", X, "z", Z, "y@NEIGHBOURS", y));
  }

  static double[] inR(String key) {
    Properties answers = new Properties();
    try (InputStream file = RingTown.class.getResourceAsStream("ring-town.properties")) {
      answers.load(file);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    return Arrays.stream(answers.getProperty(key).split(","))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
