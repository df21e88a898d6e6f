package io.spillover.study.job;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.Sample;
import io.spillover.spatial.WaldTest;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.evaluation.SampleAccount;
import io.spillover.study.evaluation.SampleBuilder;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warning;
import io.spillover.study.result.Warnings;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.warning.SampleWarnings;
import io.spillover.study.warning.Shortfall;
import io.spillover.study.warning.SpecificationWarnings;
import io.spillover.study.warning.TableWarnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits a model on the window that ends at a period. */
public final class ModelJob extends DerivedJob {
  /** The statistics that count the rows which fixed effects fit exactly. */
  private static final Set<String> DROPPED_BY_ESTIMATOR =
      Set.of("singletons", "all_zero", "separated");

  private final ModelSpec model;
  private final ModelFitter fits;

  public ModelJob(Study study, ModelFitter fits) {
    super(study, "model", fits.model().name(), fits.dependencies(), fits.settings());
    this.model = fits.model();
    this.fits = fits;
  }

  /** A scenario's job that shares this one's fits. */
  public Job scenario(ScenarioSpec scenarioSpec) {
    return new ScenarioJob(study, scenarioSpec, fits);
  }

  @Override
  public OptionalDouble progress() {
    return fits.progress();
  }

  @Override
  public Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.ofFit(
          report(inputs, Fit.without(Fit.Status.WAITING, waitingMessage(inputs))), List.of());
    }
    ModelFitter.Fitted fitted = fits.fit(new Evaluator(study, inputs), inputs.period());
    Fit fit = fitted.fit();
    for (WaldTest test : model.tests()) {
      fit = test.applyTo(fit);
    }
    FittedValues values = new FittedValues(model, fitted);
    List<ResultTable> tables =
        new ArrayList<>(List.of(table(ResultKind.PREDICTIONS, inputs, values.predictions(), "")));
    if (model.exportsResiduals()) {
      tables.add(table(ResultKind.RESIDUALS, inputs, values.residuals(), ""));
    }
    Posterior posterior = fit.posterior();
    if (model.exportsDraws() && posterior != null) {
      tables.add(
          table(
              ResultKind.DRAWS,
              inputs,
              IntStream.range(0, posterior.chains().size())
                  .mapToObj(chain -> draws(posterior, chain))
                  .toList(),
              ""));
    }
    SampleAccount account = fitted.builder().account();
    List<Warning> warnings = warnings(inputs, account, fitted.sample());
    return warned(
        Result.ofFit(report(inputs, annotated(fit, account, warnings)), tables), inputs, warnings);
  }

  /** The warnings that a fit would have, without fitting. */
  public Warnings check(Inputs inputs) {
    List<Warning> warnings;
    try {
      inputs.checkSize();
      SampleBuilder builder = new SampleBuilder(study, model, new Evaluator(study, inputs));
      warnings = warnings(inputs, builder.account(), builder.sample(inputs.period()));
    } catch (DataProblem e) {
      warnings = List.of(Warning.of(Warning.Code.CAUTION, "The fit would fail. " + e.getMessage()));
    }
    return new Warnings(subject(), name(), label(inputs.period()), warnings);
  }

  private List<Warning> warnings(Inputs inputs, SampleAccount account, Sample sample) {
    return Stream.of(
            new TableWarnings(study, inputs).ofAll(),
            inputs.catalogWarnings(),
            SampleWarnings.of(model, account, sample.lastSlice()),
            SpecificationWarnings.of(study, model, sample))
        .flatMap(List::stream)
        .toList();
  }

  /** For each series, the latest period that it reads and that lacks its records. */
  @Override
  List<Warning> catalogWarnings(int period, TableCatalog catalog) {
    return seriesRead().stream()
        .flatMap(
            series ->
                periodsRead(series, period)
                    .mapToObj(read -> Shortfall.warning(catalog, series, read))
                    .flatMap(Optional::stream)
                    .limit(1))
        .map(
            found ->
                new Warning(
                    Warning.Code.INCOMPLETE_PERIOD, found.count(), found.total(), found.message()))
        .toList();
  }

  private static ResultTable.Part draws(Posterior posterior, int chain) {
    int terms = posterior.terms().size();
    double[] values =
        posterior.chains().get(chain).stream().flatMapToDouble(DoubleStream::of).toArray();
    List<String> termOfRow =
        IntStream.range(0, values.length)
            .mapToObj(row -> posterior.terms().get(row % terms))
            .toList();
    List<String> drawOfRow =
        IntStream.range(0, values.length)
            .mapToObj(row -> Integer.toString(row / terms + 1))
            .toList();
    return new ResultTable.Part(
        Integer.toString(chain + 1), List.of(termOfRow, drawOfRow), List.of(values));
  }

  /** Adds what only the study knows: what became of the rows, its notes and its warnings. */
  private Fit annotated(Fit fit, SampleAccount account, List<Warning> warnings) {
    List<Fit.Statistic> statistics = new ArrayList<>(fit.statistics());
    statistics.removeIf(statistic -> statistic.name().equals("n"));
    double fittedExactly =
        statistics.stream()
            .filter(statistic -> DROPPED_BY_ESTIMATOR.contains(statistic.name()))
            .mapToDouble(Fit.Statistic::value)
            .sum();
    statistics.addAll(
        0,
        List.of(
            new Fit.Statistic("n", account.kept() - fittedExactly),
            new Fit.Statistic("dropped", account.dropped() + fittedExactly),
            new Fit.Statistic("islands", account.islands().rows())));
    String message =
        Stream.of(
                Stream.of(fit.message()),
                account.describeDropped().stream(),
                fit.status() == Fit.Status.FAILED ? Stream.<String>empty() : model.notes().stream(),
                warnings.stream().map(warning -> Warnings.LABEL + warning.message()))
            .flatMap(sentences -> sentences)
            .collect(joining(" "))
            .strip();
    return new Fit(
        fit.status(),
        message,
        fit.coefficients(),
        fit.covariance(),
        statistics,
        fit.impacts(),
        List.of());
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return Result.ofFit(report(inputs, Fit.without(Fit.Status.FAILED, problem)), List.of());
  }

  private FitReport report(Inputs inputs, Fit fit) {
    return new FitReport(
        name(),
        label(inputs.period()),
        model.estimatorName(),
        model.formula(),
        inputs.state(),
        study.level(),
        fit);
  }
}
