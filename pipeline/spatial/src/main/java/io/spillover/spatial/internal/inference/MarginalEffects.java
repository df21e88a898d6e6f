package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Channel;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Average marginal effects over the last slice, for models without a spatial lag of the response.
 *
 * <p>For one channel M, let Dₜ be the slopes of term t, and c the part of M·1 that counts towards
 * an effect. The effect is the mean of c·g′(η)·Σ βₜ·Dₜ, and its derivative by βₛ the mean of
 * c·(g′(η)·Dₛ + g″(η)·xₛ·Σ βₜ·Dₜ). The exposure is a term whose β is 1.
 */
public final class MarginalEffects {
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
  public MarginalEffects(
      Design design, Coefficients coefficients, double[] index, InverseLink mean) {
    this.slice = design.last();
    this.terms = design.sample().terms();
    this.columns = design.lastColumns();
    this.coefficients = coefficients;
    slope = Arrays.stream(index).map(mean::slope).toArray();
    curvature = Arrays.stream(index).map(mean::curvature).toArray();
  }

  /** By variable, in order of first appearance. */
  public List<Impact> impacts(Impact.Scale scale, Inference inference) {
    List<Impact> impacts = new ArrayList<>();
    TermDerivative.byVariable(terms, slice)
        .forEach(
            (variable, derivatives) ->
                effects(derivatives)
                    .forEach(
                        (effect, sum) -> {
                          Estimate estimate =
                              inference.estimate(sum.value, coefficients.stdError(sum.gradient));
                          impacts.add(new Impact(variable, scale, effect, estimate));
                        }));
    return impacts;
  }

  private Map<Effect, Sum> effects(List<TermDerivative> derivatives) {
    Map<Channel, List<TermDerivative>> byChannel = TermDerivative.byChannel(derivatives);
    Sum total = new Sum(columns.size());
    Map<Effect, Sum> sums = new EnumMap<>(Map.of(Effect.TOTAL, total));
    boolean split = true;
    for (Map.Entry<Channel, List<TermDerivative>> entry : byChannel.entrySet()) {
      Channel channel = entry.getKey();
      channel.effects().forEach(effect -> sums.putIfAbsent(effect, new Sum(columns.size())));
      for (Map.Entry<Effect, double[]> rowSums : channel.rowSumsByEffect().entrySet()) {
        Sum part = effectOf(entry.getValue(), rowSums.getValue());
        total.add(part);
        if (rowSums.getKey() == Effect.TOTAL) {
          split = false;
        } else {
          Objects.requireNonNull(sums.get(rowSums.getKey())).add(part);
        }
      }
    }
    return split ? sums : Map.of(Effect.TOTAL, total);
  }

  private Sum effectOf(List<TermDerivative> derivatives, double[] rowSums) {
    Interrupts.check();
    int n = slope.length;
    Sum effect = new Sum(columns.size());
    double[] indexSlope = new double[n];
    for (TermDerivative entry : derivatives) {
      double[] derivative = Vectors.product(rowSums, entry.slopes());
      double mean = Vectors.dot(slope, derivative) / n;
      if (entry.term() == TermDerivative.EXPOSURE) {
        Vectors.addScaled(indexSlope, 1, derivative);
        effect.value += mean;
      } else {
        Vectors.addScaled(indexSlope, coefficients.values()[entry.term()], derivative);
        effect.gradient[entry.term()] += mean;
      }
    }
    effect.value += Vectors.dot(effect.gradient, coefficients.values());
    double[] secondOrder = Vectors.product(curvature, indexSlope);
    for (int t = 0; t < columns.size(); t++) {
      effect.gradient[t] += Vectors.dot(secondOrder, columns.get(t)) / n;
    }
    return effect;
  }
}
