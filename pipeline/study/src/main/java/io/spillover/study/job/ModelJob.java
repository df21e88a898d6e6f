package io.spillover.study.job;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.WaldTest;
import io.spillover.study.Digest;
import io.spillover.study.Model;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Fits a model on the window that ends at a period. */
final class ModelJob extends DerivedJob {
  private final Model model;
  private final SharedFits fits;

  ModelJob(Study study, Model model, SharedFits fits) {
    super(study, "model", model.name(), SampleBuilder.reach(model), settings(study, model));
    this.model = model;
    this.fits = fits;
  }

  /** A digest of all in the study that a model's fits depend on. */
  static String settings(Study study, Model model) {
    return Digest.of(
        model.definition(),
        Long.toString(Double.doubleToLongBits(study.level())),
        Digest.of(model.quantities().map(Quantity::definition).toList()));
  }

  SharedFits fits() {
    return fits;
  }

  @Override
  Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return new Result(
          report(inputs, Fit.without(Fit.Status.WAITING, waitingMessage(inputs))), List.of());
    }
    SampleBuilder builder = new SampleBuilder(study, model, new Evaluator(study, inputs));
    Sample sample = builder.sample(inputs.period());
    Fit fit = fits.fit(inputs, sample);
    for (WaldTest test : model.tests()) {
      fit = test.applyTo(fit);
    }
    Rows rows = sample.slices().get(sample.slices().size() - 1).rows();
    List<Sheet.Part> predictions =
        fit.predictions().stream()
            .sorted(Comparator.comparing(Fit.Prediction::predictor))
            .map(
                prediction ->
                    new Sheet.Part(prediction.predictor(), rows, List.of(prediction.values())))
            .toList();
    return new Result(
        report(inputs, annotated(fit, builder)),
        predictions.isEmpty()
            ? List.of()
            : List.of(
                new Sheet(
                    Sheet.Kind.PREDICTIONS,
                    name(),
                    label(inputs.period()),
                    predictions,
                    null,
                    null)));
  }

  /** Adds what only the study knows: the rows dropped, and its cautions. */
  private Fit annotated(Fit fit, SampleBuilder builder) {
    List<Fit.Statistic> statistics = new ArrayList<>(fit.statistics());
    statistics.removeIf(statistic -> statistic.name().equals("n"));
    statistics.addAll(
        0,
        List.of(
            new Fit.Statistic("n", builder.kept()),
            new Fit.Statistic("dropped", builder.dropped())));
    List<String> remarks =
        fit.status() == Fit.Status.FAILED ? builder.describeDropped() : model.notes();
    String message =
        Stream.concat(Stream.of(fit.message()), remarks.stream()).collect(joining(" ")).strip();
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
  Result failure(Inputs inputs, String problem) {
    return new Result(report(inputs, Fit.without(Fit.Status.FAILED, problem)), List.of());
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
