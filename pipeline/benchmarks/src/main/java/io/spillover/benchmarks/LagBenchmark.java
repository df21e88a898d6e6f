package io.spillover.benchmarks;

import io.spillover.study.UserError;
import java.io.PrintStream;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;

/** Runs {@link LagKernels} under JMH, and sets each form of lag beside the pairwise loop. */
final class LagBenchmark {
  private LagBenchmark() {}

  /** The arguments are JMH's own, such as {@code -f 3}. */
  static void run(List<String> arguments, PrintStream out) {
    Collection<RunResult> results;
    try {
      results = new Runner(new CommandLineOptions(arguments.toArray(String[]::new))).run();
    } catch (CommandLineOptionException | RunnerException e) {
      throw new UserError("lags: " + e.getMessage(), e);
    }
    Map<String, Double> lags = millis(results, "lag");
    Map<String, Double> loops = millis(results, "pairwiseSample");
    ToDoubleFunction<String> lag = options -> lags.getOrDefault(options, Double.NaN);
    ToDoubleFunction<String> loop =
        options -> loops.getOrDefault(options, Double.NaN) * LagKernels.samplesInAll(options);
    MarkdownTable table = new MarkdownTable(out, "Form", "Time", "Times as fast as the loop");
    lags.keySet().stream()
        .collect(Collectors.groupingBy(LagBenchmark::form, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (form, all) ->
                table.row(
                    "`" + form + "`",
                    range(all, lag) + " ms",
                    range(all, one -> loop.applyAsDouble(one) / lag.applyAsDouble(one))));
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

  private static String form(String options) {
    return options.substring(0, options.indexOf(' ')).toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String range(List<String> options, ToDoubleFunction<String> figure) {
    DoubleSummaryStatistics all = options.stream().mapToDouble(figure).summaryStatistics();
    return Timings.rounded(all.getMin())
        + (options.size() > 1 ? " to " + Timings.rounded(all.getMax()) : "");
  }
}
