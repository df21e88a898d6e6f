package io.spillover.app.cli;

import io.spillover.app.console.Terminal;
import io.spillover.app.montecarlo.CandidateModel;
import io.spillover.app.montecarlo.Geography;
import io.spillover.app.montecarlo.HaysFranzeseTables;
import io.spillover.app.montecarlo.MonteCarlo;
import io.spillover.app.montecarlo.SampleGenerator;
import io.spillover.app.montecarlo.SimulatedFiles;
import io.spillover.app.montecarlo.TrueModel;
import io.spillover.study.UserError;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    description =
        "Make data from a model with known parameters, or study estimators on many such samples.")
public final class SimulateCommand extends BaseCommand {
  private static final String PAPER = "hays-franzese";

  @Parameters(
      paramLabel = "MODEL",
      description =
          "Any estimator's name, such as count-gmm; or "
              + PAPER
              + ", which replicates Tables 1 and 2 of that paper.")
  private String model;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write one sample here, as CSV with a study file.")
  private @Nullable Path directory;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Fit this many samples, and print the estimates' bias, spread and coverage.")
  private @Nullable Integer trials;

  @Option(
      names = "--against",
      paramLabel = "ESTIMATOR",
      split = ",",
      description = "Other estimators to fit in each trial.")
  private List<String> otherEstimators = new ArrayList<>();

  @Option(
      names = "--weights",
      paramLabel = "WHICH",
      description =
          "lattice:RxC, queen:RxC, ring:N, us-states, world, a GAL or GWT file, or a CSV file with"
              + " source, target and optionally weight (default: lattice:20x20; for dyads"
              + " lattice:5x5).")
  private @Nullable String weights;

  @Option(
      names = "--formula",
      paramLabel = "TEXT",
      description = "In plain names, such as 'y ~ x1 + W(x1)' (default: two regressors).")
  private @Nullable String formula;

  @Option(
      names = "--set",
      paramLabel = "TERM=VALUE",
      description = "A true value, such as spatial_lag=0.5 or x1=2. May be repeated.")
  private Map<String, Double> truth = new LinkedHashMap<>();

  @Option(
      names = "--x",
      paramLabel = "DISTRIBUTION",
      defaultValue = "normal",
      description =
          "The regressors' distribution: normal, or uniform:LOW,HIGH (default: ${DEFAULT-VALUE}).")
  private String distribution;

  @Option(
      names = "--periods",
      paramLabel = "N",
      defaultValue = "1",
      description = "Periods, which are pooled (default: ${DEFAULT-VALUE}).")
  private int periods;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "The same seed gives the same data (default: ${DEFAULT-VALUE}).")
  private long seed;

  @Override
  int run(Terminal terminal) {
    if (trials != null && (trials < 2 || trials > 1_000_000)) {
      throw new UserError("--trials is " + trials + "; give 2 to 1000000");
    }
    if (model.equals(PAPER)) {
      if (directory != null
          || weights != null
          || formula != null
          || !truth.isEmpty()
          || !otherEstimators.isEmpty()
          || periods != 1
          || !distribution.equals("normal")) {
        throw new UserError(PAPER + " is a fixed design; give it only --trials and --seed");
      }
      HaysFranzeseTables.print(trials == null ? 500 : trials, seed, terminal);
      return SUCCESS;
    }
    TrueModel trueModel = TrueModel.of(model, formula, truth);
    if (directory == null && trials == null) {
      throw new UserError(
          "nothing to do; give --out DIR for one sample, or --trials N for a Monte Carlo study");
    }
    if (periods < 1 || periods > 1000) {
      throw new UserError("--periods is " + periods + "; give 1 to 1000");
    }
    Geography geography =
        Geography.named(
            weights != null ? weights : trueModel.dyadic() ? "lattice:5x5" : "lattice:20x20");
    SampleGenerator generator =
        new SampleGenerator(
            trueModel, geography, SampleGenerator.distribution(distribution), periods);
    if (directory != null) {
      terminal.print(
          "Wrote simulated data and " + SimulatedFiles.write(directory, generator, seed));
    }
    if (trials != null) {
      List<CandidateModel> candidates =
          Stream.concat(Stream.of(model), otherEstimators.stream())
              .map(estimator -> CandidateModel.of(estimator, trueModel))
              .toList();
      terminal.print(new MonteCarlo(generator, candidates).run(trials, seed, terminal));
    }
    return SUCCESS;
  }
}
