package io.spillover.benchmarks;

import io.spillover.benchmarks.pipeline.GrowthBenchmark;
import io.spillover.benchmarks.pipeline.IngestionBenchmark;
import io.spillover.benchmarks.pipeline.LatencyBenchmark;
import io.spillover.benchmarks.pipeline.PlacesBenchmark;
import io.spillover.benchmarks.pipeline.SoakBenchmark;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Picks a benchmark by its first argument; docs/benchmarks.md describes them. */
public final class Benchmarks {
  private static final String USAGE =
      "usage: run [sarar [FITS [WEIGHTS]] | refit [SECONDS [ESTIMATOR WEIGHTS]] | lags [JMH"
          + " OPTIONS] | ingestion [RECORDS] | delay [TRIALS] | growth | places | soak [MINUTES] |"
          + " surges"
          + " | panel [FITS] | coverage [TRIALS] | gravity [FITS [STUDY]] | clusters [TRIALS]]";

  private Benchmarks() {}

  /** Runs one benchmark. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    PrintStream out = System.out;
    List<String> rest = Stream.of(arguments).skip(1).toList();
    switch (arguments.length == 0 ? "" : arguments[0]) {
      case "sarar" ->
          SararBenchmark.run(
              rest.size() > 1 ? rest.get(1) : "queen:56x56", number(rest, 0, 7), out);
      case "refit" -> RefitBenchmark.run(cases(rest), Duration.ofSeconds(number(rest, 0, 4)), out);
      case "panel" -> PanelBenchmark.run(number(rest, 0, 7), out);
      case "coverage" -> CoverageStudy.run(number(rest, 0, 1000), out);
      case "gravity" ->
          GravityBenchmark.run(
              number(rest, 0, 5), rest.size() > 1 ? Path.of(rest.get(1)) : null, out);
      case "clusters" -> ClusterCoverageStudy.run(number(rest, 0, 1000), out);
      case "lags" -> LagBenchmark.run(rest, out);
      case "ingestion" -> IngestionBenchmark.run(number(rest, 0, 2_000_000), out);
      case "delay" -> LatencyBenchmark.run(number(rest, 0, 60), out);
      case "growth" -> GrowthBenchmark.run(out);
      case "places" -> PlacesBenchmark.run(out);
      case "soak" -> SoakBenchmark.run(number(rest, 0, 20), out);
      case "surges" -> SurgeStudy.run(out);
      default -> usage();
    }
  }

  private static List<RefitBenchmark.Case> cases(List<String> arguments) {
    return arguments.size() < 2
        ? RefitBenchmark.CASES
        : List.of(
            new RefitBenchmark.Case(
                arguments.get(1), arguments.size() == 3 ? arguments.get(2) : usage()));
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
