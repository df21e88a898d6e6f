package io.spillover.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.spatial.Fit;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.result.Result;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * Times what the stream does for a refit: a study's last period, from tables to coefficients,
 * errors, impacts and predictions, with the model's scenarios.
 */
final class RefitBenchmark {
  private RefitBenchmark() {}

  static void run(Path file, int runs, PrintStream out) {
    Study study = StudyReader.read(file);
    PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8));
    try (BatchTables tables = BatchTables.load(study, row -> {}, new Terminal(err, err))) {
      out.printf(
          Locale.ROOT,
          "%-16s %-16s %-14s %10s %10s %10s%n",
          "model",
          "estimator",
          "status",
          "first ms",
          "warm ms",
          "least ESS");
      study.models().values().forEach(model -> time(model, tables.resolver(), runs, out));
    }
  }

  /** The warm time is the median over the later half of the runs. */
  private static void time(ModelSpec model, TableResolver archive, int runs, PrintStream out) {
    Study study = archive.catalog().study();
    int period = archive.catalog().published().last();
    double[] millis = new double[runs];
    List<Result> results = List.of();
    for (int run = 0; run < runs; run++) {
      // New jobs, so that no run finds the last one's fit.
      List<Job> jobs = Jobs.of(study).stream().filter(job -> belongs(job, model, study)).toList();
      long start = System.nanoTime();
      results = jobs.stream().map(job -> job.run(job.gather(period, archive))).toList();
      millis[run] = (System.nanoTime() - start) / 1e6;
    }
    Fit fit = requireNonNull(results.get(0).report()).fit();
    double[] warm = DoubleStream.of(millis).skip(runs / 2).sorted().toArray();
    OptionalDouble ess =
        fit.statistics().stream()
            .filter(statistic -> statistic.name().startsWith("ess:"))
            .mapToDouble(Fit.Statistic::value)
            .min();
    out.printf(
        Locale.ROOT,
        "%-16s %-16s %-14s %10.0f %10.1f %10s%n",
        model.name(),
        model.estimatorName(),
        Words.of(fit.status()),
        millis[0],
        warm[warm.length / 2],
        ess.isEmpty() ? "" : Math.round(ess.getAsDouble()));
  }

  private static boolean belongs(Job job, ModelSpec model, Study study) {
    ScenarioSpec scenario =
        job.kind().equals("scenario") ? study.scenarios().get(job.name()) : null;
    return scenario != null
        ? scenario.model().name().equals(model.name())
        : job.kind().equals("model") && job.name().equals(model.name());
  }
}
