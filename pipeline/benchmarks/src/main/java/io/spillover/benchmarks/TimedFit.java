package io.spillover.benchmarks;

import static java.util.Objects.requireNonNull;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.spatial.Fit;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;

/**
 * What the service does for a refit: from stored tables, through the weights, to coefficients,
 * standard errors, impacts and predictions.
 */
record TimedFit(Fit fit, double millis) {
  /** Fits the one model of a study, in its last period. Reading its files is outside the timing. */
  static TimedFit of(Path file) {
    Study study = StudyReader.read(file);
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    try (BatchTables tables = BatchTables.load(study, row -> {}, new Terminal(nowhere, nowhere))) {
      Job job =
          Jobs.of(study).stream()
              .filter(one -> one.id().startsWith("model/"))
              .findFirst()
              .orElseThrow();
      int period = tables.resolver().catalog().published().last();
      long start = System.nanoTime();
      Fit fit = requireNonNull(job.run(job.gather(period, tables.resolver())).report()).fit();
      double millis = (System.nanoTime() - start) / 1e6;
      if (fit.status() == Fit.Status.FAILED) {
        throw new IllegalStateException("a fit failed: " + fit.message());
      }
      return new TimedFit(fit, millis);
    }
  }
}
