package io.spillover.spatial.internal.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which features enter which parameters, and the normal prior of each coefficient. The rows and
 * means are in forecast-prior.csv, which {@code tools/run prior} fits.
 */
public final class ForecastPrior {
  /** One coefficient, with its prior mean at each of {@link #HORIZONS}. */
  public record Coefficient(Parameter parameter, Feature feature, List<Double> means) {
    /** Linear in the logarithm of the horizon between those. */
    double mean(int horizon) {
      int upper = 1;
      while (HORIZONS.get(upper) < horizon) {
        upper++;
      }
      double from = HORIZONS.get(upper - 1);
      double share = Math.log(horizon / from) / Math.log(HORIZONS.get(upper) / from);
      return (1 - share) * means.get(upper - 1) + share * means.get(upper);
    }

    double stdDev() {
      double slope = feature.isOfTotal() ? TOTAL_STD_DEV : SLOPE_STD_DEV;
      return (feature == Feature.INTERCEPT ? INTERCEPT_STD_DEV : slope)
          * (RARELY_SEEN.contains(parameter) ? RARELY_SEEN_FACTOR : 1);
    }
  }

  /** The horizons of the file's columns. */
  public static final List<Integer> HORIZONS = List.of(1, 3, 12, 36);

  public static final List<Coefficient> COEFFICIENTS = read();

  private static final double INTERCEPT_STD_DEV = 2;
  private static final double SLOPE_STD_DEV = 0.4;
  private static final double TOTAL_STD_DEV = 1;
  private static final double RARELY_SEEN_FACTOR = 0.4;

  /** These have tighter priors, since one window has too few shocks and extremes to show them. */
  private static final Set<Parameter> RARELY_SEEN =
      EnumSet.of(
          Parameter.SHOCK_MULTIPLIER,
          Parameter.RECURRENCE,
          Parameter.SHOCK_DISPERSION,
          Parameter.EXTREME_MULTIPLIER,
          Parameter.EXTREME_RECURRENCE,
          Parameter.EXTREME_ONSET,
          Parameter.EXTREME_EXPONENT);

  /** A covariate has a coefficient in each of these, with a prior mean of 0. */
  private static final List<Parameter> OF_COVARIATES =
      List.of(Parameter.SCALE, Parameter.ONSET_RATE, Parameter.EXTREME_ODDS);

  private ForecastPrior() {}

  public static double[] means(int horizon) {
    return COEFFICIENTS.stream().mapToDouble(coefficient -> coefficient.mean(horizon)).toArray();
  }

  /** For the file's coefficients, and then for those of so many covariates. */
  public static double[] precision(int covariates) {
    return IntStream.range(0, COEFFICIENTS.size() + covariates * OF_COVARIATES.size())
        .mapToDouble(j -> j < COEFFICIENTS.size() ? COEFFICIENTS.get(j).stdDev() : SLOPE_STD_DEV)
        .map(stdDev -> 1 / (stdDev * stdDev))
        .toArray();
  }

  /** The index of the parameter that a coefficient enters. */
  static int parameterOf(int coefficient) {
    int past = coefficient - COEFFICIENTS.size();
    return past < 0
        ? COEFFICIENTS.get(coefficient).parameter().index()
        : OF_COVARIATES.get(past % OF_COVARIATES.size()).index();
  }

  /** The index, in {@link RowFeatures#features}, of what a coefficient multiplies. */
  static int featureOf(int coefficient) {
    int past = coefficient - COEFFICIENTS.size();
    return past < 0
        ? COEFFICIENTS.get(coefficient).feature().index()
        : Feature.values().length + past / OF_COVARIATES.size();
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
                      Stream.of(cells).skip(2).map(Double::valueOf).toList()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
