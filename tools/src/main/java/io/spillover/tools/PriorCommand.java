package io.spillover.tools;

import static java.util.stream.Collectors.joining;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.report.LimitedMessages;
import io.spillover.spatial.internal.forecast.Feature;
import io.spillover.spatial.internal.forecast.ForecastEstimation;
import io.spillover.spatial.internal.forecast.ForecastOptimizer;
import io.spillover.spatial.internal.forecast.ForecastPrior;
import io.spillover.spatial.internal.forecast.ForecastWindow;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * Fits the prior's means to the pooled examples of many windows of one or more studies, with the
 * forecaster's own likelihood and search. The first horizon starts from 0 and is shrunk towards it.
 * Each later one starts from the one before and is shrunk towards that: the likelihood has several
 * maxima, and the forecaster interpolates between horizons. The bundled means are only compared.
 */
@Command(name = "prior", description = "Fit forecast-prior.csv to the counts of some studies.")
final class PriorCommand implements Callable<Integer> {
  /** The windows overlap so that a period lies in this many. */
  private static final int WINDOWS_PER_PERIOD = 2;

  /** Holds a coefficient at its start. */
  private static final double FIXED = 1e12;

  /** Only a window can show its seasons, and whether onsets grow rarer with a row's history. */
  private static final Set<Feature> HELD_AT_ZERO =
      EnumSet.of(
          Feature.HISTORY_LENGTH,
          Feature.SEASON_SINE,
          Feature.SEASON_COSINE,
          Feature.SEASON_SINE_2,
          Feature.SEASON_COSINE_2);

  /** The pooled windows hold far more than one does, so their fit is shrunk less. */
  private static final double INTERCEPT_STD_DEV = 2;

  private static final double SLOPE_STD_DEV = 1;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "STUDY", arity = "1..*", description = "The study files.")
  private List<Path> studyFiles;

  @Option(names = "--forecast", required = true, description = "Each study's forecast of counts.")
  private String forecast;

  @Option(
      names = "--train-to",
      required = true,
      split = ",",
      description = "For each study, the last period that is fitted.")
  private List<String> trainTo;

  @Option(
      names = "--test-to",
      split = ",",
      description = "For each study, score the periods after --train-to, up to this one.")
  private List<String> testTo = List.of();

  @Option(
      names = "--test-every",
      defaultValue = "1",
      description = "The periods from one scored origin to the next (default 1).")
  private int testEvery;

  @Option(names = "--steady", description = "Also fit two simulated panels of steady counts.")
  private boolean steady;

  @Option(names = "--credit", required = true, description = "Where the counts come from.")
  private String credit;

  @Option(names = "--out", required = true, description = "The file to write.")
  private Path out;

  /** A study's counts, with its last periods of training and of testing. */
  private record Source(StudyCounts counts, int last, int lastTested) {}

  @Override
  public Integer call() {
    if (trainTo.size() != studyFiles.size()
        || !(testTo.isEmpty() || testTo.size() == studyFiles.size())) {
      throw new UserError("give --train-to and --test-to one period for each study, with commas");
    }
    if (testEvery < 1) {
      throw new UserError("--test-every " + testEvery + " will not do; give 1 or more");
    }
    Terminal terminal = new Terminal(spec.commandLine().getOut(), spec.commandLine().getErr());
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    List<BatchTables> loaded = new ArrayList<>();
    try {
      List<Source> sources = new ArrayList<>();
      for (int i = 0; i < studyFiles.size(); i++) {
        Study study = StudyReader.read(studyFiles.get(i));
        int last = period(study.frequency(), "--train-to", trainTo.get(i));
        int tested =
            testTo.isEmpty() ? last : period(study.frequency(), "--test-to", testTo.get(i));
        if (!testTo.isEmpty() && tested <= last) {
          throw new UserError(
              "--test-to " + testTo.get(i) + " must come after --train-to " + trainTo.get(i));
        }
        loaded.add(BatchTables.load(study, rejects::add, terminal));
        sources.add(
            new Source(new StudyCounts(study, forecast, loaded.get(i).resolver()), last, tested));
      }
      rejects.summarize();
      fitAndWrite(sources, terminal);
    } finally {
      loaded.forEach(BatchTables::close);
    }
    return rejects.isEmpty() ? 0 : 1;
  }

  private void fitAndWrite(List<Source> sources, Terminal terminal) {
    List<ForecastWindow> windows = new ArrayList<>();
    List<String> samples = new ArrayList<>();
    sources.forEach(source -> samples.add(addWindows(source, windows)));
    if (steady) {
      SteadyCounts.panels().forEach(panel -> windows.add(new ForecastWindow(panel)));
      samples.add("2 simulated panels of steady counts");
    }
    samples.forEach(terminal::print);
    List<double[]> fits = new ArrayList<>();
    double[] fitted = new double[ForecastPrior.COEFFICIENTS.size()];
    for (int horizon : ForecastPrior.HORIZONS) {
      fitted = fit(windows, horizon, fitted, terminal);
      double[] means = written(fitted);
      fits.add(means);
      double[] bundled = ForecastPrior.means(horizon);
      terminal.print(
          String.format(
              Locale.ROOT,
              "Horizon %d: the means differ from the bundled ones by up to %.2f",
              horizon,
              IntStream.range(0, means.length)
                  .mapToDouble(j -> Math.abs(means[j] - bundled[j]))
                  .max()
                  .orElseThrow()));
      for (Source source : sources) {
        if (source.lastTested() >= source.last() + horizon) {
          terminal.print("  " + source.counts().name() + ": " + score(source, horizon, means));
        }
      }
    }
    write(fits, String.join("; ", samples));
  }

  /** Adds a study's windows, and says which they are. */
  private static String addWindows(Source source, List<ForecastWindow> windows) {
    StudyCounts counts = source.counts();
    int step = Math.max(1, counts.length() / WINDOWS_PER_PERIOD);
    int added = 0;
    for (; counts.isComplete(source.last() - added * step); added++) {
      windows.add(new ForecastWindow(counts.history(source.last() - added * step)));
    }
    if (added == 0) {
      throw new UserError(
          "the %d periods up to %s lack records; change --train-to, or shorten the window"
              .formatted(counts.length(), counts.label(source.last())));
    }
    return "%s, %s of %d periods, from %s to %s"
        .formatted(
            counts.name(),
            Words.count(added, "window"),
            counts.length(),
            counts.label(source.last() - (added - 1) * step - counts.length() + 1),
            counts.label(source.last()));
  }

  private static double[] fit(
      List<ForecastWindow> windows, int horizon, double[] start, Terminal terminal) {
    List<ForecastWindow.Example> examples =
        windows.stream().flatMap(window -> window.examples(horizon).stream()).toList();
    if (examples.stream().allMatch(example -> example.count() == 0)) {
      if (horizon == 1) {
        throw new UserError(
            "no window has a count above 0 to fit; lengthen the window, or give other counts");
      }
      terminal.warn(
          "no window has a count above 0 at horizon %d, which keeps the means of the one before"
              .formatted(horizon));
      return start;
    }
    double[] precision =
        ForecastPrior.COEFFICIENTS.stream()
            .mapToDouble(coefficient -> precision(coefficient.feature()))
            .toArray();
    ForecastOptimizer.Result result = new ForecastOptimizer(examples, start, precision).maximise();
    if (!result.converged()) {
      terminal.warn("the search stopped early at horizon " + horizon + "; its best is written");
    }
    return DoubleStream.of(result.coefficients()).map(x -> Math.round(100 * x) / 100.0).toArray();
  }

  private static double precision(Feature feature) {
    return HELD_AT_ZERO.contains(feature)
        ? FIXED
        : Math.pow(feature == Feature.INTERCEPT ? INTERCEPT_STD_DEV : SLOPE_STD_DEV, -2);
  }

  /** The features of the total are fitted so as not to bias the others, but their prior is 0. */
  private static double[] written(double[] fitted) {
    return IntStream.range(0, fitted.length)
        .mapToDouble(j -> ForecastPrior.COEFFICIENTS.get(j).feature().isOfTotal() ? 0 : fitted[j])
        .toArray();
  }

  /** Forecasts from each held-out origin as the product does, under the fitted means. */
  private HeldOutScores score(Source source, int horizon, double[] means) {
    HeldOutScores scores = new HeldOutScores();
    for (int origin = source.last(); origin + horizon <= source.lastTested(); origin += testEvery) {
      scores.add(
          ForecastEstimation.forecast(source.counts().history(origin), horizon, means),
          source.counts().outcomes(origin, horizon));
    }
    return scores;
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

  private static int period(Frequency frequency, String option, String label) {
    return frequency
        .parse(label)
        .orElseThrow(
            () ->
                new UserError(
                    "%s %s is no period; write it like %s"
                        .formatted(option, Words.quote(label), frequency.example())));
  }
}
