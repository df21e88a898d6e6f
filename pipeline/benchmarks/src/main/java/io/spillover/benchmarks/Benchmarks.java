package io.spillover.benchmarks;

import io.spillover.benchmarks.pipeline.GrowthBenchmark;
import io.spillover.benchmarks.pipeline.IngestionBenchmark;
import io.spillover.benchmarks.pipeline.LatencyBenchmark;
import io.spillover.benchmarks.pipeline.SoakBenchmark;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Picks a benchmark by its first argument; docs/benchmarks.md describes them. */
public final class Benchmarks {
  private static final String USAGE =
      "usage: run [kernels [JMH OPTIONS] | ingestion [RECORDS] | delay [TRIALS] | growth | soak"
          + " [MINUTES] | sarar [DIRECTORY] | surges | refit STUDY [RUNS]]";

  private Benchmarks() {}

  /** Runs one benchmark. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    PrintStream out = System.out;
    List<String> rest = Stream.of(arguments).skip(1).toList();
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "kernels" -> Kernels.run(rest, out);
      case "ingestion" -> IngestionBenchmark.run(number(rest, 0, 2_000_000), out);
      case "delay" -> LatencyBenchmark.run(number(rest, 0, 100), out);
      case "growth" -> GrowthBenchmark.run(out);
      case "soak" -> SoakBenchmark.run(number(rest, 0, 20), out);
      case "surges" -> SurgeStudy.run(out);
      case "refit" ->
          RefitBenchmark.run(
              Path.of(rest.isEmpty() ? usage() : rest.get(0)), number(rest, 1, 20), out);
      default -> usage();
    }
  }

  private static int number(List<String> arguments, int index, int otherwise) {
    if (index >= arguments.size()) {
      return otherwise;
    }
    return Integer.parseInt(
        arguments.get(index).matches("[1-9]\\d{0,8}") ? arguments.get(index) : usage());
  }

  /** Does not return. */
  private static String usage() {
    System.err.println(USAGE);
    System.exit(2);
    return "";
  }
}
