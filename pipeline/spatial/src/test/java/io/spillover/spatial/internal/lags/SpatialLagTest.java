package io.spillover.spatial.internal.lags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Exclusion;
import io.spillover.spatial.SpatialLag.Form;
import io.spillover.spatial.SpatialLag.Isolates;
import io.spillover.spatial.SpatialLag.Link;
import io.spillover.spatial.SpatialLag.Pairing;
import io.spillover.spatial.Weights;
import io.spillover.spatial.fixtures.WeightsBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpatialLagTest {
  private static final Weights TRIO =
      WeightsBuilder.of(new double[][] {{0, 1, 3}, {2, 0, 0}, {0, 0, 0}});

  @ParameterizedTest
  @EnumSource(Form.class)
  void shouldEqualTheDefinitionForEveryOptionAndAnyMagnitudes(Form form) {
    for (int seed = 0; seed < 90; seed++) {
      Random random = new Random(seed * 7919L);
      int n = seed % 10;
      double density = random.nextDouble(0.1, 1.3);
      double missing = random.nextDouble(-0.3, 0.7);
      double spikes = seed % 3 * 0.08;
      double[][] w = new double[n][n];
      double[] y = new double[n * n];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          if (i != j && random.nextDouble() < density) {
            w[i][j] = random.nextDouble() < spikes ? 1e18 : random.nextDouble(1e-3, 2e-3);
          }
          double value = random.nextGaussian() * (random.nextDouble() < spikes ? 1e16 : 1);
          y[i * n + j] = random.nextDouble() < missing ? Double.NaN : value;
          if (form == Form.UNDIRECTED_DYAD && j < i) {
            y[i * n + j] = y[j * n + i];
          }
        }
      }
      double[] values = form == Form.MONADIC ? random.doubles(n).toArray() : y;
      if (form == Form.MONADIC && n > 1) {
        values[random.nextInt(n)] = Double.NaN;
      }
      for (SpatialLag lag : options(form)) {
        compareWithDefinition(lag, w, values, seed);
      }
    }
  }

  @Test
  void shouldDropAMissingNeighbourFromBothSums() {
    SpatialLag lag = plain(Form.MONADIC, Link.IK);
    assertThat(lag.apply(TRIO, new double[] {5, 2, 6})).containsExactly(5, 5, 0);
    assertThat(lag.apply(TRIO, new double[] {5, 2, Double.NaN})).containsExactly(2, 5, 0);
  }

  @Test
  void shouldStandardizeWeightsWhoseProductsOverflow() {
    Weights huge = WeightsBuilder.of(new double[][] {{0, 1e200}, {1e200, 0}});
    assertThat(plain(Form.DIRECTED_DYAD, Link.IK_TIMES_JM).apply(huge, new double[] {0, 3, 4, 0}))
        .containsExactly(Double.NaN, 4, 3, Double.NaN);
  }

  @Test
  void shouldRefuseWhatTheFormDoesNotAdmit() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plain(Form.SPECIFIC_TARGET, Link.IK))
        .withMessageContaining("[JM, MJ]");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                new SpatialLag(
                    Form.MONADIC, Link.IK, true, Exclusion.SAME_ROLE, Pairing.BOTH, Isolates.ZERO))
        .withMessageContaining("cannot be exclusive");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                new SpatialLag(
                    Form.MONADIC, Link.IK, true, Exclusion.NONE, Pairing.SORTED, Isolates.ZERO))
        .withMessageContaining("no pairing");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plain(Form.DIRECTED_DYAD, Link.IK).apply(TRIO, new double[3]))
        .withMessageContaining("needs 9 values");
  }

  private static SpatialLag plain(Form form, Link link) {
    return new SpatialLag(form, link, true, Exclusion.NONE, Pairing.BOTH, Isolates.ZERO);
  }

  private static List<SpatialLag> options(Form form) {
    boolean excludes = form != Form.MONADIC && !form.name().startsWith("SPECIFIC");
    List<SpatialLag> lags = new ArrayList<>();
    for (Link link : form.links()) {
      for (Exclusion exclusion : excludes ? List.of(Exclusion.values()) : List.of(Exclusion.NONE)) {
        for (Pairing pairing : Pairing.values()) {
          for (Isolates isolates : Isolates.values()) {
            if (pairing == Pairing.BOTH || form == Form.UNDIRECTED_DYAD) {
              lags.add(new SpatialLag(form, link, true, exclusion, pairing, isolates));
              lags.add(new SpatialLag(form, link, false, exclusion, pairing, isolates));
            }
          }
        }
      }
    }
    return lags;
  }

  /** The error allowed is relative to the admitted terms alone, so an empty sum must be exact. */
  private static void compareWithDefinition(SpatialLag lag, double[][] w, double[] y, int seed) {
    int n = w.length;
    boolean monadic = lag.form() == Form.MONADIC;
    int width = monadic ? 1 : n;
    double[] actual = lag.apply(WeightsBuilder.of(w), y);
    assertEquals(y.length, actual.length);
    for (int cell = 0; cell < y.length; cell++) {
      boolean mirrored = lag.form() == Form.UNDIRECTED_DYAD && cell / n > cell % n;
      int i = mirrored ? cell % n : cell / width;
      int j = mirrored ? cell / n : cell % width;
      double sum = 0;
      double size = 0;
      double mass = 0;
      for (int k = 0; k < n; k++) {
        for (int m = 0; m < width; m++) {
          double value = y[k * width + m];
          if (!Double.isNaN(value) && admits(lag, i, j, k, m)) {
            double omega = omega(lag.link(), w, i, j, k, m);
            sum += omega * value;
            size += omega * Math.abs(value);
            mass += omega;
          }
        }
      }
      double divisor = lag.standardize() && mass > 0 ? mass : 1;
      boolean absent = (!monadic && i == j) || (mass == 0 && lag.isolates() == Isolates.MISSING);
      assertEquals(
          absent ? Double.NaN : sum / divisor,
          actual[cell],
          1e-14 * size / divisor,
          () -> lag + " at (" + i + ", " + j + "), seed " + seed);
    }
  }

  private static boolean admits(SpatialLag lag, int i, int j, int k, int m) {
    boolean byForm =
        switch (lag.form()) {
          case MONADIC, AGGREGATE_SOURCE -> k != i;
          case AGGREGATE_TARGET -> m != j;
          case SPECIFIC_SOURCE -> k != i && m == j;
          case SPECIFIC_TARGET -> k == i && m != j;
          case DIRECTED_DYAD -> k != i || m != j;
          case UNDIRECTED_DYAD ->
              (k != i || m != j) && (k != j || m != i) && (lag.pairing() == Pairing.BOTH || k < m);
        };
    boolean byExclusion =
        switch (lag.exclusion()) {
          case NONE -> true;
          case BOTH_UNITS -> k != i && k != j && m != i && m != j;
          case SAME_ROLE -> k != i && m != j;
        };
    return byForm && byExclusion && (k != m || lag.form() == Form.MONADIC);
  }

  private static double omega(Link link, double[][] w, int i, int j, int k, int m) {
    return switch (link) {
      case IK -> w[i][k];
      case KI -> w[k][i];
      case JM -> w[j][m];
      case MJ -> w[m][j];
      case IK_PLUS_JM -> w[i][k] + w[j][m];
      case KI_PLUS_MJ -> w[k][i] + w[m][j];
      case IK_TIMES_JM -> w[i][k] * w[j][m];
      case KI_TIMES_MJ -> w[k][i] * w[m][j];
    };
  }
}
