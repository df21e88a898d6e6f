package io.spillover.benchmarks;

import java.nio.file.Path;
import java.util.List;

/** Picks a benchmark by its first argument. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Runs {@code refit STUDY [RUNS]}, {@code kernels} or {@code surges}. */
  public static void main(String[] arguments) {
    if (arguments.length >= 2 && arguments[0].equals("refit")) {
      RefitBenchmark.run(
          Path.of(arguments[1]),
          arguments.length > 2 ? Integer.parseInt(arguments[2]) : 20,
          System.out);
    } else if (arguments.length == 1 && arguments[0].equals("surges")) {
      SurgeStudy.run(System.out);
    } else if (arguments.length >= 1 && arguments[0].equals("kernels")) {
      Kernels.run(List.of(arguments).subList(1, arguments.length), System.out);
    } else {
      System.err.println("usage: run refit STUDY [RUNS] | run surges | run kernels [JMH OPTIONS]");
      System.exit(2);
    }
  }
}
