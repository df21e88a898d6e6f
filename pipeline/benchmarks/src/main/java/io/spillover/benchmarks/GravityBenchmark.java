package io.spillover.benchmarks;

import static java.util.Objects.requireNonNull;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.spatial.Fit;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Times three-way PPML from stored tables to clustered standard errors. Such a fit caches nothing,
 * so to repeat it with new jobs costs what new data would.
 */
final class GravityBenchmark {
  private static final int WARM_UPS = 2;
  private static final int COUNTRIES = 155;

  private static final String STUDY =
      """
      study: gravity
      period: year
      series:
        trade: {shape: directed, kind: value, file: flows.csv, time: year}
        pact: {shape: directed, kind: value, file: flows.csv, time: year}
      models:
        ppml: {estimator: poisson, formula: trade ~ pact, window: all, errors: dyad,
               fixed_effects: [source:period, target:period, dyad]}
      """;

  private GravityBenchmark() {}

  /** Of a study's first model in its last period; without one, of simulated flows. */
  static void run(int fits, @Nullable Path study, PrintStream out) throws IOException {
    MarkdownTable table =
        new MarkdownTable(out, "Rows fitted", "Separated", "Processor time", "Elapsed time");
    if (study != null) {
      time(study, fits, table);
      return;
    }
    for (int years : List.of(10, 45)) {
      Path directory = Files.createTempDirectory("gravity");
      Path flows = directory.resolve("flows.csv");
      Path file = Files.writeString(directory.resolve("study.yaml"), STUDY);
      try {
        simulate(flows, years);
        time(file, fits, table);
      } finally {
        for (Path path : List.of(flows, file, directory)) {
          Files.deleteIfExists(path);
        }
      }
    }
  }

  /** Sizes span orders of magnitude, and small flows are reported as 0. */
  private static void simulate(Path file, int years) throws IOException {
    Random random = new Random(years);
    double[] size = random.doubles(COUNTRIES, -4, 4).toArray();
    double[] cost = random.doubles(COUNTRIES * COUNTRIES, -3, 3).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("source,target,year,trade,pact\n");
      for (int year = 1970; year < 1970 + years; year++) {
        for (int dyad = 0; dyad < cost.length; dyad++) {
          int i = dyad / COUNTRIES;
          int j = dyad % COUNTRIES;
          int pact = random.nextInt(10) == 0 ? 1 : 0;
          double flow =
              Math.exp(size[i] + size[j] - cost[dyad] + 0.3 * pact + random.nextGaussian() / 2);
          if (i != j) {
            out.write(i + "," + j + "," + year + "," + Math.rint(10 * flow) + "," + pact + "\n");
          }
        }
        for (int i = 0; i < COUNTRIES; i++) {
          size[i] += 0.1 * random.nextGaussian();
        }
      }
    }
  }

  private static void time(Path file, int fits, MarkdownTable table) {
    Study study = StudyReader.read(file);
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Timings processor = new Timings();
    Timings elapsed = new Timings();
    try (BatchTables tables = BatchTables.load(study, row -> {}, new Terminal(nowhere, nowhere))) {
      int period = tables.resolver().catalog().published().last();
      for (int round = -WARM_UPS; round < fits; round++) {
        Job job = Jobs.of(study).stream().filter(one -> one.kind().equals("model")).toList().get(0);
        long start = System.nanoTime();
        long used = threads.getCurrentThreadCpuTime();
        Fit fit = requireNonNull(job.run(job.gather(period, tables.resolver())).report()).fit();
        if (fit.status() != Fit.Status.OK) {
          throw new IllegalStateException("a fit is not ok: " + fit.message());
        }
        if (round >= 0) {
          processor.add((threads.getCurrentThreadCpuTime() - used) / 1e6);
          elapsed.add((System.nanoTime() - start) / 1e6);
        }
        if (round == fits - 1) {
          table.row(
              count(fit, "n"), count(fit, "separated"), processor.describe(), elapsed.describe());
        }
      }
    }
  }

  private static String count(Fit fit, String name) {
    return fit.statistics().stream()
        .filter(statistic -> statistic.name().equals(name))
        .map(statistic -> Long.toString(Math.round(statistic.value())))
        .findFirst()
        .orElse("");
  }
}
