package io.spillover.spatial.internal.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * Which features enter which parameters, and the normal prior of each coefficient. The rows and
 * means are in forecast-prior.csv, which {@code tools/run prior} fits.
 */
public final class ForecastPrior {
  /** One coefficient, with its prior mean at horizons 1, 3 and 12. */
  public record Coefficient(
      Parameter parameter,
      Feature feature,
      double atHorizon1,
      double atHorizon3,
      double atHorizon12) {
    /** Linear in the logarithm of the horizon between those three. */
    double mean(int horizon) {
      double end = horizon < 3 ? atHorizon1 : atHorizon12;
      double share = Math.log(horizon / 3.0) / Math.log(horizon < 3 ? 1.0 / 3 : 4);
      return atHorizon3 + share * (end - atHorizon3);
    }

    /**
     * The shape of the shock component has a tighter prior, since a small panel has too few shocks
     * to estimate it.
     */
    double stdDev() {
      boolean shape =
          parameter == Parameter.SHOCK_MULTIPLIER
              || parameter == Parameter.RECURRENCE
              || parameter == Parameter.SHOCK_DISPERSION;
      return (feature == Feature.INTERCEPT ? 2 : 0.4) * (shape ? 0.4 : 1);
    }
  }

  /** The horizons of the file's columns. */
  public static final List<Integer> HORIZONS = List.of(1, 3, 12);

  public static final List<Coefficient> COEFFICIENTS = read();

  private ForecastPrior() {}

  public static double[] means(int horizon) {
    return COEFFICIENTS.stream().mapToDouble(coefficient -> coefficient.mean(horizon)).toArray();
  }

  public static double[] precision() {
    return COEFFICIENTS.stream()
        .mapToDouble(coefficient -> 1 / (coefficient.stdDev() * coefficient.stdDev()))
        .toArray();
  }

  private static List<Coefficient> read() {
    try (InputStream file =
        requireNonNull(ForecastPrior.class.getResourceAsStream("forecast-prior.csv"))) {
      return new String(file.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .skip(1)
          .map(line -> line.split(",", -1))
          .map(
              cells ->
                  new Coefficient(
                      Parameter.valueOf(cells[0]),
                      Feature.valueOf(cells[1]),
                      Double.parseDouble(cells[2]),
                      Double.parseDouble(cells[3]),
                      Double.parseDouble(cells[4])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
