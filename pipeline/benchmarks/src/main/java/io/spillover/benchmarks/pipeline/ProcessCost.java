package io.spillover.benchmarks.pipeline;

import io.spillover.streams.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/**
 * What a whole process took, by polling it.
 *
 * @param kibibytes its peak resident memory
 */
record ProcessCost(Duration wall, Duration cpu, long kibibytes) {
  /** Runs a command, which must succeed. */
  static ProcessCost of(Bench bench, ProcessBuilder command) throws IOException {
    long start = System.nanoTime();
    Process process = bench.start(command);
    long peak = 0;
    Duration cpu = Duration.ZERO;
    while (process.isAlive()) {
      peak = Math.max(peak, peakResident(process));
      cpu = process.info().totalCpuDuration().orElse(cpu);
      Failures.pause(Duration.ofMillis(10));
    }
    if (process.exitValue() != 0) {
      throw new IllegalStateException(bench.output(process));
    }
    return new ProcessCost(Duration.ofNanos(System.nanoTime() - start), cpu, peak);
  }

  /** 0 where there is no /proc, or the process has ended. */
  private static long peakResident(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
