package io.spillover.benchmarks.pipeline;

import java.io.IOException;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;

/**
 * {@code fit} as a whole process: on a small study, and with ten times the records, periods or
 * units.
 */
public final class GrowthBenchmark {
  private static final String STUDY =
      """
      study: growth
      period: month
      series:
        events: {shape: unit, kind: sum, file: events.csv, id: id, time: date}
        size: {shape: unit, kind: value, file: units.csv}
        border: {shape: undirected, kind: value, absent: zero, file: borders.csv}
      lags:
        nearby: {of: events, form: monadic, weights: border}
      models:
        counts: {estimator: poisson, formula: events ~ size + W(size), weights: border}
      """;

  private record Job(String name, int records, int periods, int units, int runs) {}

  private GrowthBenchmark() {}

  public static void run(PrintStream out) throws IOException {
    out.println("fit, whole process; the median run");
    for (Job job :
        List.of(
            new Job("small", 1000, 3, 50, 7),
            new Job("base", 300_000, 20, 500, 3),
            new Job("10 x records", 3_000_000, 20, 500, 1),
            new Job("10 x periods", 300_000, 200, 500, 1),
            new Job("10 x units", 300_000, 20, 5000, 1))) {
      try (Bench bench = new Bench()) {
        List<ProcessCost> costs = new ArrayList<>();
        for (int run = 0; run < job.runs(); run++) {
          write(bench, job, new Random(run + 1));
          costs.add(fit(bench));
        }
        costs.sort(Comparator.comparing(ProcessCost::wall));
        ProcessCost median = costs.get(job.runs() / 2);
        out.printf(
            Locale.ROOT,
            "  %-13s %,9d records %4d periods %,6d units %6.2f s %5d MiB resident%n",
            job.name(),
            job.records(),
            job.periods(),
            job.units(),
            median.wall().toNanos() / 1e9,
            median.kibibytes() >> 10);
      }
    }
  }

  private static ProcessCost fit(Bench bench) throws IOException {
    ProcessBuilder command =
        Bench.spillover(
            "fit", bench.path("study.yaml").toString(), "--out", bench.path("results").toString());
    // A heap with room to spare would fill with garbage, and hide what the job needs.
    command.environment().put("JAVA_OPTS", "-Xmx128m");
    return ProcessCost.of(bench, command);
  }

  private static void write(Bench bench, Job job, Random random) throws IOException {
    bench.write("study.yaml", STUDY);
    table(
        bench,
        "units.csv",
        "unit,size",
        job.units(),
        unit -> "U" + unit + "," + random.nextDouble());
    table(
        bench,
        "borders.csv",
        "source,target,border",
        2 * job.units(),
        link -> "U" + link / 2 + ",U" + (link / 2 + 1 + link % 2) % job.units() + ",1");
    table(
        bench,
        "events.csv",
        "id,unit,date",
        job.records(),
        event ->
            event
                + ",U"
                + random.nextInt(job.units())
                + ","
                + YearMonth.of(2000, 1)
                    .plusMonths(random.nextInt(job.periods()))
                    .atDay(1 + random.nextInt(28)));
  }

  private static void table(
      Bench bench, String file, String header, int rows, IntFunction<String> row)
      throws IOException {
    try (Writer text = Files.newBufferedWriter(bench.path(file))) {
      text.write(header + "\n");
      for (int index = 0; index < rows; index++) {
        text.write(row.apply(index) + "\n");
      }
    }
  }
}
