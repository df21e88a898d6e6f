package io.spillover.benchmarks;

import io.spillover.spatial.CountForecaster;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.Surges;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * False alarms, power and delay of the surge test, with forecasts fitted to simulated quiet counts.
 * The counts are stationary, so each fitted forecast is tried on many draws of the next period.
 */
final class SurgeStudy {
  private static final int UNITS = 195;
  private static final int WINDOW = 60;
  private static final int FITS = 16;
  private static final int QUIET_PERIODS = 400;
  private static final int SURGES = 25;
  private static final double[] RATES = {0.05, 0.01};
  private static final int[] FACTORS = {2, 3, 5, 10};

  /** The means of the first units, which take the surges; the others range from 0.02 to 100. */
  private static final double[] SURGING_MEANS = {1, 10, 100};

  private final Random random = new Random(1);
  private final double[] means = new double[UNITS];

  /** Of the negative binomial law; 0 for Poisson counts. */
  private final int size;

  private SurgeStudy(int size) {
    this.size = size;
    Arrays.setAll(
        means,
        i ->
            i < SURGING_MEANS.length ? SURGING_MEANS[i] : 0.02 * Math.pow(5000, i / (UNITS - 1.0)));
  }

  static void run(PrintStream out) {
    new SurgeStudy(0).report("Poisson counts", out);
    new SurgeStudy(5).report("Negative binomial counts of size 5", out);
  }

  private void report(String title, PrintStream out) {
    double[][] falseAlarms = new double[RATES.length][FITS];
    double[][][] delays = new double[SURGING_MEANS.length][FACTORS.length][FITS * SURGES];
    for (int fit = 0; fit < FITS; fit++) {
      double[][] history = new double[WINDOW][];
      Arrays.setAll(history, t -> period());
      List<@Nullable Predictive> forecasts = CountForecaster.forecast(history, null, 1).rows();
      for (int r = 0; r < RATES.length; r++) {
        falseAlarms[r][fit] = shareWithAlert(forecasts, RATES[r]);
      }
      for (int unit = 0; unit < SURGING_MEANS.length; unit++) {
        for (int f = 0; f < FACTORS.length; f++) {
          for (int surge = 0; surge < SURGES; surge++) {
            delays[unit][f][fit * SURGES + surge] = delay(forecasts, unit, FACTORS[f]);
          }
        }
      }
    }
    out.printf(Locale.ROOT, "%s, %d units, %d fitted windows%n", title, UNITS, FITS);
    for (int r = 0; r < RATES.length; r++) {
      double mean = Arrays.stream(falseAlarms[r]).sum() / FITS;
      double squares = Arrays.stream(falseAlarms[r]).map(x -> (x - mean) * (x - mean)).sum();
      out.printf(
          Locale.ROOT,
          "  Quiet periods with an alert at rate %.2f: %.4f (standard error %.4f)%n",
          RATES[r],
          mean,
          Math.sqrt(squares / (FITS - 1) / FITS));
    }
    out.printf(Locale.ROOT, "  Power (mean share of the period elapsed) at rate %.2f%n", RATES[0]);
    for (int unit = 0; unit < SURGING_MEANS.length; unit++) {
      out.printf(Locale.ROOT, "    mean %3.0f:", SURGING_MEANS[unit]);
      for (int f = 0; f < FACTORS.length; f++) {
        double[] found = Arrays.stream(delays[unit][f]).filter(Double::isFinite).toArray();
        out.printf(
            Locale.ROOT,
            "  x%d %.2f (%.2f)",
            FACTORS[f],
            (double) found.length / (FITS * SURGES),
            Arrays.stream(found).average().orElse(Double.NaN));
      }
      out.println();
    }
  }

  /** Flags only accumulate, so a period had an alert if its closing counts have one. */
  private double shareWithAlert(List<@Nullable Predictive> forecasts, double rate) {
    int periods = 0;
    for (int t = 0; t < QUIET_PERIODS; t++) {
      for (boolean flagged : Surges.detect(forecasts, period(), rate, seeds()).flagged()) {
        if (flagged) {
          periods++;
          break;
        }
      }
    }
    return (double) periods / QUIET_PERIODS;
  }

  /** The share of the period elapsed when the surging unit is flagged; NaN if it never is. */
  private double delay(List<@Nullable Predictive> forecasts, int unit, int factor) {
    double[][] events = new double[UNITS][];
    Arrays.setAll(events, i -> eventTimes(means[i] * (i == unit ? factor : 1)));
    long[] seeds = seeds();
    if (!Surges.detect(forecasts, countsBy(events, 1), RATES[0], seeds).flagged()[unit]) {
      return Double.NaN;
    }
    double early = 0;
    double late = 1;
    while (late - early > 0.002) {
      double middle = (early + late) / 2;
      if (Surges.detect(forecasts, countsBy(events, middle), RATES[0], seeds).flagged()[unit]) {
        late = middle;
      } else {
        early = middle;
      }
    }
    return late;
  }

  private static double[] countsBy(double[][] events, double time) {
    return Arrays.stream(events)
        .mapToDouble(times -> Arrays.binarySearch(times, time))
        .map(position -> position < 0 ? -position - 1 : position + 1)
        .toArray();
  }

  private double[] period() {
    return Arrays.stream(means).map(mean -> eventTimes(mean).length).toArray();
  }

  /** One period of a Poisson process, whose rate is gamma-distributed if the size is not 0. */
  private double[] eventTimes(double mean) {
    double rate = size == 0 ? mean : 0;
    for (int k = 0; k < size; k++) {
      rate += mean / size * exponential();
    }
    double[] times = new double[16];
    int count = 0;
    for (double time = exponential() / rate; time < 1; time += exponential() / rate) {
      if (count == times.length) {
        times = Arrays.copyOf(times, 2 * count);
      }
      times[count++] = time;
    }
    return Arrays.copyOf(times, count);
  }

  private double exponential() {
    return -Math.log(1 - random.nextDouble());
  }

  private long[] seeds() {
    return random.longs(UNITS).toArray();
  }
}
