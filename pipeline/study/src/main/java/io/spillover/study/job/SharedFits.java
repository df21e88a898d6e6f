package io.spillover.study.job;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.study.Digest;
import io.spillover.study.Model;
import io.spillover.study.Study;
import io.spillover.study.expression.Quantity;
import io.spillover.study.expression.Reach;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/** Fits a model for its own job and for those that build on it. */
final class SharedFits {
  private final Study study;
  private final Model model;
  private final Reach reach;
  private final Map<Integer, Double> running = new ConcurrentHashMap<>();
  private final Memo<Fit> memo = new Memo<>();

  /** A fit with what it was made from. */
  record Fitted(SampleBuilder builder, Sample sample, Fit fit) {
    Rows rows() {
      return sample.slices().get(sample.slices().size() - 1).rows();
    }
  }

  SharedFits(Study study, Model model) {
    this.study = study;
    this.model = model;
    reach =
        model
            .quantities()
            .map(Quantity::reach)
            .reduce(Reach.ROSTER, Reach::and)
            .past(0, model.window() - 1);
  }

  Model model() {
    return model;
  }

  Reach reach() {
    return reach;
  }

  /** A digest of all in the study that the fits depend on. */
  String settings() {
    return Digest.of(
        model.name(),
        model.definition(),
        Long.toString(Double.doubleToLongBits(study.level())),
        Digest.of(model.quantities().map(Quantity::definition).toList()));
  }

  Fitted fit(Evaluator evaluator, int period) {
    SampleBuilder builder = new SampleBuilder(study, model, evaluator);
    Sample sample = builder.sample(period);
    return new Fitted(
        builder,
        sample,
        memo.get(
            Integer.toString(period),
            evaluator.digest(reach, period),
            () -> estimate(sample, period)));
  }

  /** The fit, if its tables are there and it is {@code ok}. Its own job tells of any other end. */
  Optional<Fitted> sound(Evaluator evaluator, int period) {
    return evaluator.has(reach, period)
        ? Optional.of(fit(evaluator, period))
            .filter(fitted -> fitted.fit().status() == Fit.Status.OK)
        : Optional.empty();
  }

  /** A fit that has coefficients to work with. */
  Fitted usable(Evaluator evaluator, int period) {
    Fitted fitted = fit(evaluator, period);
    if (fitted.fit().coefficients().isEmpty()) {
      throw new DataProblem("Its model '" + model.name() + "' failed: " + fitted.fit().message());
    }
    return fitted;
  }

  /** The share done of the least advanced chain that is running. */
  OptionalDouble progress() {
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
