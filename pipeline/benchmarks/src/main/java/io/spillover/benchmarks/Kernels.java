package io.spillover.benchmarks;

import io.spillover.app.console.TextTable;
import io.spillover.study.UserError;
import java.io.PrintStream;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** Runs the JMH benchmarks of lags and estimators, and sets each lag beside the pairwise loop. */
final class Kernels {
  private Kernels() {}

  /** The arguments are JMH's own, such as a pattern of names or {@code -p estimator=sarar-ml}. */
  static void run(List<String> arguments, PrintStream out) {
    Collection<RunResult> results;
    try {
      results = new Runner(new CommandLineOptions(arguments.toArray(String[]::new))).run();
    } catch (CommandLineOptionException | RunnerException e) {
      throw new UserError("kernels: " + e.getMessage(), e);
    }
    Map<String, Double> loops = millis(results, "pairwiseSample");
    TextTable table = new TextTable("lrrr").row("lag", "ms", "pairwise loop ms", "ratio");
    millis(results, "lag")
        .forEach(
            (options, fast) -> {
              double loop =
                  loops.getOrDefault(options, Double.NaN) * LagKernels.samplesInAll(options);
              table.row(
                  options, format("%.2f", fast), format("%.2f", loop), format("%.1f", loop / fast));
            });
    out.println("\n" + table.render());
    out.println("The loop is timed on " + LagKernels.UNITS + " cells and scaled to all.");
  }

  private static Map<String, Double> millis(Collection<RunResult> results, String method) {
    Map<String, Double> byOptions = new LinkedHashMap<>();
    results.stream()
        .filter(result -> result.getParams().getBenchmark().endsWith("LagKernels." + method))
        .forEach(
            result ->
                byOptions.put(
                    result.getParams().getParam("options"), result.getPrimaryResult().getScore()));
    return byOptions;
  }

  private static String format(String form, double value) {
    return String.format(Locale.ROOT, form, value);
  }
}
