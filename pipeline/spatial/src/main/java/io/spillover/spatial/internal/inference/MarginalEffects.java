package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Average marginal effects over the last slice, for models without a spatial lag of the response.
 *
 * <p>For one regressor, let Dₜ be the derivative of term t by it, and cᵢ = Σⱼ wᵢⱼ for W(x), else 1.
 * The effect is the mean of c·g′(η)·Σ βₜ·Dₜ, and its derivative by βₛ the mean of c·(g′(η)·Dₛ +
 * g″(η)·xₛ·Σ βₜ·Dₜ).
 */
final class MarginalEffects {
  private final Slice slice;
  private final List<Term> terms;
  private final List<double[]> columns;
  private final Coefficients coefficients;
  private final double[] slope;
  private final double[] curvature;

  /** An effect and its gradient in β, as sums over terms. */
  private static final class Sum {
    private double value;
    private final double[] gradient;

    Sum(int terms) {
      gradient = new double[terms];
    }

    void add(Sum other) {
      value += other.value;
      Vectors.addScaled(gradient, 1, other.gradient);
    }
  }

  /** Takes the linear index of the last slice's rows, of which there must be some. */
  MarginalEffects(Design design, Coefficients coefficients, double[] index, InverseLink mean) {
    this.slice = design.last();
    this.terms = design.sample().terms();
    this.columns = design.lastColumns();
    this.coefficients = coefficients;
    slope = Arrays.stream(index).map(mean::slope).toArray();
    curvature = Arrays.stream(index).map(mean::curvature).toArray();
  }

  /** By variable, in order of first appearance. */
  List<Impact> impacts(Impact.Scale scale, Inference inference) {
    List<Impact> impacts = new ArrayList<>();
    for (String variable : TermColumns.variables(terms)) {
      Map<Effect, Sum> sums = new EnumMap<>(Effect.class);
      TermColumns.regressorsOf(terms, variable).forEach(regressor -> addEffect(regressor, sums));
      sums.forEach(
          (effect, sum) -> {
            Estimate estimate = inference.estimate(sum.value, coefficients.stdError(sum.gradient));
            impacts.add(new Impact(variable, scale, effect, estimate));
          });
    }
    return impacts;
  }

  private void addEffect(Regressor regressor, Map<Effect, Sum> sums) {
    boolean dyadic = slice.rows().dyadic();
    Effect own =
        switch (regressor.role()) {
          case OWN -> Effect.DIRECT;
          case NEIGHBOURS -> Effect.INDIRECT;
          case ORIGIN -> dyadic ? Effect.ORIGIN : Effect.DIRECT;
          case DESTINATION -> dyadic ? Effect.DESTINATION : Effect.DIRECT;
        };
    List<Effect> reported =
        own == Effect.DIRECT || own == Effect.INDIRECT
            ? List.of(Effect.DIRECT, Effect.INDIRECT, Effect.TOTAL)
            : List.of(Effect.ORIGIN, Effect.DESTINATION, Effect.NETWORK, Effect.TOTAL);
    Sum part = effectOf(regressor);
    for (Effect effect : reported) {
      Sum sum = sums.computeIfAbsent(effect, unused -> new Sum(columns.size()));
      if (effect == own || effect == Effect.TOTAL) {
        sum.add(part);
      }
    }
  }

  private Sum effectOf(Regressor regressor) {
    Interrupts.check();
    int n = slope.length;
    double[] rowSums = Vectors.filled(n, 1);
    if (regressor.role() == Role.NEIGHBOURS) {
      rowSums = TermColumns.rowWeights(slice).times(rowSums);
    }
    Sum effect = new Sum(columns.size());
    double[] indexSlope = new double[n];
    for (int t = 0; t < terms.size(); t++) {
      List<Regressor> factors = terms.get(t).factors();
      if (factors.contains(regressor)) {
        double[] derivative =
            Vectors.product(rowSums, TermColumns.derivative(slice, factors, regressor));
        Vectors.addScaled(indexSlope, coefficients.values()[t], derivative);
        effect.gradient[t] += Vectors.dot(slope, derivative) / n;
      }
    }
    effect.value = Vectors.dot(effect.gradient, coefficients.values());
    double[] secondOrder = Vectors.product(curvature, indexSlope);
    for (int t = 0; t < columns.size(); t++) {
      effect.gradient[t] += Vectors.dot(secondOrder, columns.get(t)) / n;
    }
    return effect;
  }
}
