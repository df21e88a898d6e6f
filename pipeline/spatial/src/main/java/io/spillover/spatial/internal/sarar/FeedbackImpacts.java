package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.internal.design.MultiplierEntries;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.Inference;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.weights.JointFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Average impacts through S = (I − Σ θₖ·Bₖ)⁻¹, where each θₖ is a coefficient of the model. That
 * covers several spatial lags, and the long run of a model with earlier responses among its terms.
 * Impacts are linear in β; their derivatives by θ, for the delta method, are central differences.
 * {@link SararImpacts} is the quicker way for one lag.
 */
final class FeedbackImpacts {
  /** One θₖ·Bₖ, by the position of its coefficient. */
  record Feedback(int position, SparseMatrix matrix) {}

  /** A variable's direct and total impacts for each unit of each coefficient. */
  private record PerCoefficient(double[] direct, double[] total) {}

  private final Map<String, List<TermDerivative>> derivatives;
  private final int[] positions;
  private final Coefficients coefficients;
  private final JointFilter filter;
  private final double[] theta;

  FeedbackImpacts(
      Map<String, List<TermDerivative>> derivatives,
      List<Feedback> feedback,
      Coefficients coefficients) {
    this.derivatives = derivatives;
    this.coefficients = coefficients;
    positions = feedback.stream().mapToInt(Feedback::position).toArray();
    filter = new JointFilter(feedback.stream().map(Feedback::matrix).toList());
    theta = Vectors.select(coefficients.values(), positions);
  }

  boolean isStable() {
    return filter.admits(theta);
  }

  /** By variable, whose name follows the prefix. */
  List<Impact> impacts(String prefix, Inference inference) {
    SparseMatrix links = filter.matrix(theta);
    MultiplierEntries needed =
        new MultiplierEntries(
            links.size(),
            () -> links,
            derivatives.values().stream().flatMap(List::stream).toList());
    SpatialMultiplier multiplier = filter.stableMultiplier(theta);
    List<PerCoefficient> centre = at(theta, multiplier, needed);
    List<PerCoefficient> gradients =
        centre.stream().map(at -> new PerCoefficient(at.direct.clone(), at.total.clone())).toList();
    double[] beta = coefficients.values();
    double[] steps = filter.steps(multiplier);
    for (int k = 0; k < theta.length; k++) {
      for (double step : new double[] {steps[k], -steps[k]}) {
        double[] moved = Vectors.moved(theta, k, step);
        List<PerCoefficient> there = at(moved, filter.stableMultiplier(moved), needed);
        for (int v = 0; v < there.size(); v++) {
          gradients.get(v).direct[positions[k]] +=
              Vectors.dot(there.get(v).direct, beta) / (2 * step);
          gradients.get(v).total[positions[k]] +=
              Vectors.dot(there.get(v).total, beta) / (2 * step);
        }
      }
    }
    List<Impact> impacts = new ArrayList<>();
    int v = 0;
    for (Map.Entry<String, List<TermDerivative>> variable : derivatives.entrySet()) {
      boolean split =
          variable.getValue().stream().map(TermDerivative::channel).allMatch(needed::covers);
      for (Effect effect :
          split ? List.of(Effect.DIRECT, Effect.INDIRECT, Effect.TOTAL) : List.of(Effect.TOTAL)) {
        impacts.add(
            new Impact(
                prefix + variable.getKey(),
                Impact.Scale.RESPONSE,
                effect,
                inference.estimate(
                    Vectors.dot(part(centre.get(v), effect), beta),
                    coefficients.stdError(part(gradients.get(v), effect)))));
      }
      v++;
    }
    return impacts;
  }

  private static double[] part(PerCoefficient parts, Effect effect) {
    return switch (effect) {
      case DIRECT -> parts.direct;
      case INDIRECT -> Vectors.plus(parts.total, -1, parts.direct);
      default -> parts.total;
    };
  }

  private List<PerCoefficient> at(
      double[] point, SpatialMultiplier multiplier, MultiplierEntries needed) {
    SparseMatrix entries = needed.of(multiplier, () -> filter.matrix(point));
    int n = entries.size();
    double[] columnSums = multiplier.transposedTimes(Vectors.filled(n, 1));
    List<PerCoefficient> all = new ArrayList<>();
    for (List<TermDerivative> ofVariable : derivatives.values()) {
      int size = coefficients.values().length;
      PerCoefficient parts = new PerCoefficient(new double[size], new double[size]);
      for (TermDerivative entry : ofVariable) {
        parts.direct[entry.term()] +=
            SampleStatistics.mean(needed.diagonal(entries, entry.slopes(), entry.channel()));
        parts.total[entry.term()] +=
            Vectors.dot(columnSums, Vectors.product(entry.slopes(), entry.channel().rowSums())) / n;
      }
      all.add(parts);
    }
    return all;
  }
}
