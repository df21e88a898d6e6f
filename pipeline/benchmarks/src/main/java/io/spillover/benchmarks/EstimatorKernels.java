package io.spillover.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.montecarlo.Geography;
import io.spillover.app.montecarlo.SampleGenerator;
import io.spillover.app.montecarlo.SimulatedFiles;
import io.spillover.app.montecarlo.TrueModel;
import io.spillover.spatial.Fit;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.table.TableResolver;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A warm refit of each family of estimators, from tables to impacts and predictions, on what {@code
 * simulate} makes.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class EstimatorKernels {
  /** An estimator and the {@code --weights} of its data. */
  @Param({
    "ols queen:14x14",
    "negbin queen:14x14",
    "threshold-tobit queen:14x14",
    "count-gmm queen:14x14",
    "s2sls lattice:55x55",
    "sarar-ml lattice:55x55",
    "sarar-gs2sls lattice:55x55",
    "od-ml us-states",
    "od-probit lattice:5x5",
    "od-tobit lattice:5x5"
  })
  public String model = "";

  private @Nullable BatchTables tables;

  @Setup
  public void simulate() throws IOException {
    String[] words = model.split(" ", -1);
    SampleGenerator generator =
        new SampleGenerator(
            TrueModel.of(words[0], null, Map.of()),
            Geography.named(words[1]),
            SampleGenerator.distribution("normal"),
            1);
    Path directory = Files.createTempDirectory("spillover");
    try {
      PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8));
      tables =
          BatchTables.load(
              StudyReader.read(SimulatedFiles.write(directory, generator, 1)),
              row -> {},
              new Terminal(err, err));
    } finally {
      PathUtils.deleteDirectory(directory);
    }
  }

  @Benchmark
  public Fit refit() {
    TableResolver archive = requireNonNull(tables).resolver();
    // A new job, so that no run finds the last one's fit.
    Job job =
        Jobs.of(archive.catalog().study()).stream()
            .filter(one -> one.kind().equals("model"))
            .findFirst()
            .orElseThrow();
    Fit fit = requireNonNull(job.run(job.gather(0, archive)).report()).fit();
    if (fit.status() != Fit.Status.OK) {
      throw new IllegalStateException(model + ": " + fit.message());
    }
    return fit;
  }

  @TearDown
  public void close() {
    requireNonNull(tables).close();
  }
}
