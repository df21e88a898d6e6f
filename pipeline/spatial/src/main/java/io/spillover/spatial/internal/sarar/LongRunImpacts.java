package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sarar.FeedbackImpacts.Feedback;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * The impacts of a lasting change, once the response has settled. With γ the coefficient of the
 * earlier response and δ that of its spatial lag, the multiplier is ((1 − γ)I − (λ + δ)W)⁻¹.
 */
final class LongRunImpacts {
  /** Starts the name of each variable. */
  static final String PREFIX = "long_run:";

  /** The periods over which a shock is followed, to see whether it fades. */
  private static final int HORIZON = 100;

  private LongRunImpacts() {}

  /** Adds the impacts, or a note on why there are none. */
  static void add(FitBuilder fit, SararModel model, Map<String, List<TermDerivative>> derivatives) {
    Set<String> earlier = model.design().sample().earlierResponses();
    List<Feedback> overTime = new ArrayList<>();
    for (String variable : derivatives.keySet().stream().filter(earlier::contains).toList()) {
      for (TermDerivative entry : derivatives.getOrDefault(variable, List.of())) {
        Optional<SparseMatrix> matrix = entry.channel().matrix();
        if (matrix.isEmpty() || Arrays.stream(entry.slopes()).anyMatch(slope -> slope != 1)) {
          fit.note(
              "There are no long-run impacts, because %s is not linear in %s."
                  .formatted(model.design().name(entry.term()), variable));
          return;
        }
        overTime.add(new Feedback(entry.term(), matrix.get()));
      }
    }
    if (overTime.isEmpty()) {
      return;
    }
    Map<String, List<TermDerivative>> others = new LinkedHashMap<>(derivatives);
    others.keySet().removeAll(earlier);
    List<Feedback> all = new ArrayList<>(model.feedback());
    all.addAll(overTime);
    FeedbackImpacts impacts = new FeedbackImpacts(others, all, fit.estimates());
    if (impacts.isStable() && fades(model, overTime, fit.estimates().values())) {
      fit.impacts(impacts.impacts(PREFIX, fit.inference()));
    } else {
      fit.note(
          "There are no long-run impacts, because at these estimates a shock never fades. Model the"
              + " change in the response.");
    }
  }

  /** A stable multiplier does not rule out swings that grow, as with γ below −1. */
  private static boolean fades(SararModel model, List<Feedback> overTime, double[] values) {
    int n = overTime.get(0).matrix().size();
    UnaryOperator<double[]> multiplier =
        model.lags().isEmpty() ? UnaryOperator.identity() : model.lastMultiplier(values)::times;
    double[] shock = new SplittableRandom(0).doubles(n, -1, 1).toArray();
    double growth = 0;
    for (int t = 0; t < HORIZON && Vectors.maxAbs(shock) > 0; t++) {
      double[] carried = new double[n];
      for (Feedback feedback : overTime) {
        Vectors.addScaled(carried, values[feedback.position()], feedback.matrix().times(shock));
      }
      double[] next = multiplier.apply(carried);
      double size = Vectors.norm(next);
      growth += t < HORIZON / 2 ? 0 : Math.log(size);
      shock = Vectors.scaled(size > 0 ? 1 / size : 0, next);
    }
    return growth <= 0;
  }
}
