package io.spillover.study.evaluation;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.study.Digest;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/** Fits a model for its own job and for those that build on it. */
public final class ModelFitter {
  private final Study study;
  private final ModelSpec model;
  private final Dependencies dependencies;
  private final Map<Integer, Double> running = new ConcurrentHashMap<>();
  private final ComputationCache<Fit> cache = new ComputationCache<>();

  /**
   * A fit with what it was made from.
   *
   * @param impactNotes what its derivatives hold fixed, which its message also says
   */
  public record Fitted(
      SampleBuilder builder, Sample sample, Fit fit, List<ImpactNote> impactNotes) {
    public Rows rows() {
      return sample.lastSlice().rows();
    }
  }

  public ModelFitter(Study study, ModelSpec model) {
    this.study = study;
    this.model = model;
    dependencies = model.dependencies();
  }

  public ModelSpec model() {
    return model;
  }

  public Dependencies dependencies() {
    return dependencies;
  }

  /** A digest of all in the study that the fits depend on. */
  public String settings() {
    return Digest.of(
        model.name(),
        model.definition(),
        Long.toString(Double.doubleToLongBits(study.level())),
        Digest.of(model.quantities().map(Quantity::definition).toList()));
  }

  public Fitted fit(Evaluator evaluator, int period) {
    SampleBuilder builder = new SampleBuilder(study, model, evaluator);
    DifferentiatedSample differentiated =
        DifferentiatedSample.of(builder.sample(period), model, evaluator, period);
    Sample sample = differentiated.sample();
    return new Fitted(
        builder,
        sample,
        cache.get(
            Integer.toString(period),
            evaluator.digest(dependencies, period),
            () -> differentiated.annotated(estimate(sample, period))),
        differentiated.notes());
  }

  /**
   * The fit, if its tables are there and it is {@code ok}. Its own job reports any other status.
   */
  public Optional<Fitted> fitIfOk(Evaluator evaluator, int period) {
    return evaluator.has(dependencies, period)
        ? Optional.of(fit(evaluator, period))
            .filter(fitted -> fitted.fit().status() == Fit.Status.OK)
        : Optional.empty();
  }

  /** A fit that has coefficients to work with. */
  public Fitted fitWithCoefficients(Evaluator evaluator, int period) {
    Fitted fitted = fit(evaluator, period);
    if (fitted.fit().coefficients().isEmpty()) {
      throw new DataProblem("Its model '" + model.name() + "' failed: " + fitted.fit().message());
    }
    return fitted;
  }

  /** The share done of the least advanced chain that is running. */
  public OptionalDouble progress() {
    return running.values().stream().mapToDouble(Double::doubleValue).min();
  }

  private Fit estimate(Sample sample, int period) {
    try {
      return model.estimator().fit(sample, done -> running.put(period, done));
    } finally {
      running.remove(period);
    }
  }
}
