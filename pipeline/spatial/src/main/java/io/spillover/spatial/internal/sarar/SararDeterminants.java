package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.interpolation.ValueAndDerivatives;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.weights.JointFilter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood's term ln det(I − Σ λᵣ·Wᵣ) + ln det(I − ρM), over the blocks that a {@link Panel}
 * leaves, as a function of the parameters. Not thread-safe.
 */
final class SararDeterminants {
  private record Block(JointFilter filter, int copies) {}

  /** With several lags, what is known at one λ. */
  private static final class AtLambda {
    private final double[] lambda;
    private final double value;
    private JointFilter.@Nullable Derivatives derivatives;

    AtLambda(double[] lambda, double value) {
      this.lambda = lambda;
      this.value = value;
    }
  }

  private final SararModel model;
  private final int count;

  /** The first process that has a determinant of its own. */
  private final int firstSingle;

  /** The share of the periods' determinants that is left: (T − 1)/T under unit effects. */
  private final double share;

  /** How many times period effects take out the eigenvalue 1. */
  private final int unitRoots;

  private final List<Block> joint;
  private final Map<List<Double>, Double> exactValues = new HashMap<>();
  private @Nullable AtLambda latest;

  SararDeterminants(SararModel model) {
    this.model = model;
    count = model.processes().size();
    firstSingle = model.hasSeveralLags() ? model.lags().size() : 0;
    Panel panel = model.panel();
    int periods = model.processes().get(0).periods().size();
    share = panel == null ? 1 : (double) panel.blocks() / periods;
    unitRoots = panel != null && panel.absorbsPeriods() ? panel.blocks() : 0;
    Map<List<Weights>, Integer> copies = new LinkedHashMap<>();
    for (int t = 0; firstSingle > 0 && t < periods; t++) {
      copies.merge(model.lagWeights(t), 1, Integer::sum);
    }
    joint =
        copies.entrySet().stream()
            .map(entry -> new Block(JointFilter.of(entry.getKey()), entry.getValue()))
            .toList();
  }

  /** Whether the model is stable. */
  boolean admits(double[] parameters) {
    return IntStream.range(firstSingle, count)
            .allMatch(p -> model.range(p).admits(parameters[model.width() + p]))
        && (joint.isEmpty() || Double.isFinite(at(parameters).value));
  }

  double value(double[] parameters) {
    return DoubleStream.concat(
            joint.isEmpty() ? DoubleStream.empty() : DoubleStream.of(at(parameters).value),
            IntStream.range(firstSingle, count)
                .mapToDouble(p -> curve(p, parameters[model.width() + p]).value()))
        .sum();
  }

  /**
   * Adds the value at a point of a grid to {@code sum}.
   *
   * @param exactly whether to factorise at the point itself, which is quicker on a coarse grid
   */
  double addOnGrid(double sum, double[] parameters, boolean exactly) {
    double total = joint.isEmpty() ? sum : sum + at(parameters).value;
    for (int p = firstSingle; p < count; p++) {
      int process = p;
      double rho = parameters[model.width() + p];
      total +=
          exactValues.computeIfAbsent(
              List.of((double) p, rho),
              unused ->
                  exactly
                      ? share * model.processes().get(process).filter().logDeterminant(rho)
                          + unitRoots(rho).value()
                      : curve(process, rho).value());
    }
    return total;
  }

  /** By the spatial coefficients, in their order. */
  JointFilter.Derivatives derivatives(double[] parameters) {
    double[] slopes = new double[count];
    double[][] curvatures = new double[count][count];
    if (!joint.isEmpty()) {
      JointFilter.Derivatives ofLags = jointDerivatives(at(parameters));
      System.arraycopy(ofLags.slopes(), 0, slopes, 0, firstSingle);
      for (int r = 0; r < firstSingle; r++) {
        System.arraycopy(ofLags.curvatures()[r], 0, curvatures[r], 0, firstSingle);
      }
    }
    for (int p = firstSingle; p < count; p++) {
      ValueAndDerivatives curve = curve(p, parameters[model.width() + p]);
      slopes[p] = curve.slope();
      curvatures[p][p] = curve.curvature();
    }
    return new JointFilter.Derivatives(slopes, curvatures);
  }

  private ValueAndDerivatives curve(int process, double rho) {
    return unitRoots(rho)
        .plus(share, model.processes().get(process).filter().logDeterminantCurve(rho));
  }

  /** −ln(1 − ρ) for each eigenvalue 1 that is taken out. */
  private ValueAndDerivatives unitRoots(double rho) {
    double gap = 1 - rho;
    return unitRoots == 0
        ? ValueAndDerivatives.ZERO
        : new ValueAndDerivatives(
            -unitRoots * StrictMath.log(gap), unitRoots / gap, unitRoots / (gap * gap));
  }

  private AtLambda at(double[] parameters) {
    double[] lambda = model.lambdas(parameters);
    if (latest == null || !Arrays.equals(latest.lambda, lambda)) {
      double value = unitRoots(Arrays.stream(lambda).sum()).value();
      for (Block block : joint) {
        value += share * block.copies * block.filter.logDeterminant(lambda);
      }
      latest = new AtLambda(lambda, value);
    }
    return latest;
  }

  private JointFilter.Derivatives jointDerivatives(AtLambda at) {
    if (at.derivatives == null) {
      ValueAndDerivatives roots = unitRoots(Arrays.stream(at.lambda).sum());
      double[] slopes = Vectors.filled(firstSingle, roots.slope());
      double[][] curvatures = new double[firstSingle][];
      Arrays.setAll(curvatures, r -> Vectors.filled(firstSingle, roots.curvature()));
      for (Block block : joint) {
        JointFilter.Derivatives part = block.filter.derivatives(at.lambda);
        Vectors.addScaled(slopes, share * block.copies, part.slopes());
        for (int r = 0; r < firstSingle; r++) {
          Vectors.addScaled(curvatures[r], share * block.copies, part.curvatures()[r]);
        }
      }
      at.derivatives = new JointFilter.Derivatives(slopes, curvatures);
    }
    return at.derivatives;
  }
}
