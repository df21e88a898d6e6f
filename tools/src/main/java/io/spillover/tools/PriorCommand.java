package io.spillover.tools;

import static java.util.stream.Collectors.joining;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.report.LimitedMessages;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.forecast.Feature;
import io.spillover.spatial.internal.forecast.ForecastModel;
import io.spillover.spatial.internal.forecast.ForecastOptimizer;
import io.spillover.spatial.internal.forecast.ForecastPrior;
import io.spillover.spatial.internal.forecast.ForecastWindow;
import io.spillover.spatial.internal.forecast.RowFeatures;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Fits the prior's means to the pooled examples of many windows, with the forecaster's own
 * likelihood, search and prior widths. The first horizon starts from 0 and is shrunk towards it.
 * Each later one starts from the one before and is shrunk towards that: the likelihood has several
 * maxima, and the forecaster interpolates between horizons. The bundled means are only compared.
 */
@Command(name = "prior", description = "Fit forecast-prior.csv to a study's counts.")
final class PriorCommand implements Callable<Integer> {
  /** The windows overlap so that a period lies in this many. */
  private static final int WINDOWS_PER_PERIOD = 5;

  /** Holds a coefficient at its start. */
  private static final double FIXED = 1e12;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "STUDY", description = "The study file.")
  private Path studyFile;

  @Option(names = "--forecast", required = true, description = "The study's forecast of counts.")
  private String forecast;

  @Option(names = "--train-to", required = true, description = "The last period that is fitted.")
  private String trainTo;

  @Option(names = "--test-to", description = "Score the periods after --train-to, up to this one.")
  private @Nullable String testTo;

  @Option(names = "--credit", required = true, description = "Where the counts come from.")
  private String credit;

  @Option(names = "--out", required = true, description = "The file to write.")
  private Path out;

  @Override
  public Integer call() {
    Terminal terminal = new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr());
    Study study = StudyReader.read(studyFile);
    int last = period(study.frequency(), "--train-to", trainTo);
    int lastTested = testTo == null ? last : period(study.frequency(), "--test-to", testTo);
    if (testTo != null && lastTested <= last) {
      throw new UserError("--test-to " + testTo + " must come after --train-to " + trainTo);
    }
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      rejects.summarize();
      StudyCounts counts = new StudyCounts(study, forecast, tables.resolver());
      List<ForecastWindow> windows = new ArrayList<>();
      int step = Math.max(1, counts.length() / WINDOWS_PER_PERIOD);
      for (int end = last; counts.isComplete(end); end -= step) {
        windows.add(counts.window(end));
      }
      if (windows.isEmpty()) {
        throw new UserError(
            "the %d periods up to %s lack records; change --train-to, or shorten the window"
                .formatted(counts.length(), trainTo));
      }
      int first = last - (windows.size() - 1) * step - counts.length() + 1;
      String sample =
          "%s of %d periods, from %s to %s"
              .formatted(
                  Words.count(windows.size(), "window"),
                  counts.length(),
                  study.frequency().label(first),
                  trainTo);
      terminal.print(sample);
      List<double[]> fits = new ArrayList<>();
      double[] start = new double[ForecastPrior.COEFFICIENTS.size()];
      for (int horizon : ForecastPrior.HORIZONS) {
        start = fit(windows, horizon, start, terminal);
        fits.add(start);
        if (lastTested >= last + horizon) {
          score(counts, last, lastTested, horizon, start, terminal);
        }
      }
      write(fits, sample);
    }
    return rejects.isEmpty() ? 0 : 1;
  }

  private static double[] fit(
      List<ForecastWindow> windows, int horizon, double[] start, Terminal terminal) {
    List<ForecastWindow.Example> examples =
        windows.stream().flatMap(window -> window.examples(horizon).stream()).toList();
    if (examples.stream().allMatch(example -> example.count() == 0)) {
      throw new UserError(
          "no window has a count above 0 to fit at horizon %d; lengthen the window, or give other counts"
              .formatted(horizon));
    }
    double[] precision = ForecastPrior.precision();
    for (int j = 0; j < precision.length; j++) {
      // Whether onsets grow rarer with a row's history is for each window to show.
      if (ForecastPrior.COEFFICIENTS.get(j).feature() == Feature.HISTORY_LENGTH) {
        precision[j] = FIXED;
      }
    }
    ForecastOptimizer penalised = new ForecastOptimizer(examples, start, precision);
    ForecastOptimizer.Result result = penalised.maximise();
    if (!result.converged()) {
      terminal.warn("the search stopped early at horizon " + horizon + "; its best is written");
    }
    double[] fitted =
        DoubleStream.of(result.coefficients()).map(x -> Math.round(100 * x) / 100.0).toArray();
    double[] bundled = ForecastPrior.means(horizon);
    double[] gaps =
        IntStream.range(0, fitted.length)
            .mapToDouble(j -> Math.abs(fitted[j] - bundled[j]))
            .sorted()
            .toArray();
    ForecastOptimizer plain = new ForecastOptimizer(examples, start, new double[start.length]);
    terminal.print(
        String.format(
            Locale.ROOT,
            "%nHorizon %d: the median difference is %.2f, and the largest %.2f%n%46s%12s",
            horizon,
            gaps[gaps.length / 2],
            gaps[gaps.length - 1],
            "fitted",
            "bundled"));
    print(
        terminal, "Training log-likelihood", 1, plain.objective(fitted), plain.objective(bundled));
    print(
        terminal, "With the penalty", 1, penalised.objective(fitted), penalised.objective(bundled));
    return fitted;
  }

  /** Forecasts from each origin as the product does, with either set as the prior's means. */
  private static void score(
      StudyCounts counts,
      int last,
      int lastTested,
      int horizon,
      double[] fitted,
      Terminal terminal) {
    List<Scores> sets = List.of(new Scores(fitted), new Scores(ForecastPrior.means(horizon)));
    for (int origin = last; origin + horizon <= lastTested; origin++) {
      ForecastWindow window = counts.window(origin);
      double[] outcomes = counts.outcomes(origin, horizon);
      List<ForecastWindow.Example> examples = window.examples(horizon);
      sets.forEach(set -> set.add(window, examples, outcomes));
    }
    print(
        terminal, "Held-out CRPS", 4, sets.get(0).crps.getAverage(), sets.get(1).crps.getAverage());
    print(
        terminal,
        "Held-out log score",
        4,
        sets.get(0).log.getAverage(),
        sets.get(1).log.getAverage());
  }

  private record Scores(double[] means, DoubleSummaryStatistics crps, DoubleSummaryStatistics log) {
    Scores(double[] means) {
      this(means, new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
    }

    void add(ForecastWindow window, List<ForecastWindow.Example> examples, double[] outcomes) {
      ForecastOptimizer search = new ForecastOptimizer(examples, means, ForecastPrior.precision());
      ForecastModel model = new ForecastModel(search.maximise().coefficients());
      for (int row = 0; row < outcomes.length; row++) {
        RowFeatures features = window.features(row);
        if (features != null && !Double.isNaN(outcomes[row])) {
          Predictive forecast = model.predict(features);
          crps.accept(forecast.crps(outcomes[row]));
          log.accept(forecast.logScore(outcomes[row]));
        }
      }
    }
  }

  private void write(List<double[]> fits, String sample) {
    List<String> rows = new ArrayList<>();
    for (ForecastPrior.Coefficient one : ForecastPrior.COEFFICIENTS) {
      int j = rows.size();
      rows.add(
          fits.stream()
              .map(fit -> String.format(Locale.ROOT, ",%.2f", fit[j]))
              .collect(joining("", one.parameter() + "," + one.feature(), "")));
    }
    Tools.writeCsv(
        out,
        "Fitted by tools/run prior to " + credit + ": " + sample + ".",
        "parameter,feature"
            + ForecastPrior.HORIZONS.stream().map(h -> ",horizon_" + h).collect(joining()),
        rows);
  }

  private static void print(Terminal terminal, String label, int decimals, double a, double b) {
    terminal.print(
        String.format(Locale.ROOT, "  %-32s" + ("%12." + decimals + "f").repeat(2), label, a, b));
  }

  private static int period(Frequency frequency, String option, String label) {
    return frequency
        .parse(label)
        .orElseThrow(
            () ->
                new UserError(
                    option
                        + " "
                        + Words.quote(label)
                        + " is no period; write it like "
                        + frequency.example()));
  }
}
