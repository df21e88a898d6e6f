package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.weights.SpatialFilter;
import io.spillover.spatial.internal.weights.SpatialMultiplier;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The covariance H⁻¹·Ω·H⁻¹ of quasi-maximum likelihood, for independent errors of any distribution.
 *
 * <p>σ² times each score is c′e + e′Pe − σ²·tr P. With B = I − ρM and S the spatial multiplier, P
 * is 0 for β, B·Wᵣ·S·B⁻¹ for λᵣ, M·B⁻¹ for ρ, and I/2σ² for σ². Its variance is estimated by
 *
 * <pre>Σᵢ (cᵢ·eᵢ + pᵢᵢ·(eᵢ² − σ²))² + Σ_{i&lt;j} (pᵢⱼ + pⱼᵢ)²·eᵢ²·eⱼ²</pre>
 *
 * The outer product of the rows' scores would miss the second sum. P is applied to every unit
 * vector, or for many units to seeded random signs (Hutchinson 1989).
 *
 * <p>Removing unit effects mixes each unit's errors, which leaves them correlated if their variance
 * changes over time. Each term is then summed over the blocks before it is squared, which clusters
 * by unit.
 */
final class SararSandwich {
  private static final int MAX_EXACT_UNITS = 300;
  private static final int PROBES = 100;

  /** A matrix P of one block, as maps. */
  private record Form(UnaryOperator<double[]> times, UnaryOperator<double[]> transposedTimes) {}

  private final SararModel model;
  private final double[] values;
  private final double sigma2;
  private final double[] errors;
  private final int clusters;

  /** By parameter, each row's or unit's term of the first sum, before it is squared. */
  private final List<double[]> rowScores = new ArrayList<>();

  /** The second sum, for each two parameters after β. */
  private final double[][] pairs;

  private SararSandwich(SararModel model, double[] values) {
    this.model = model;
    this.values = values;
    sigma2 = values[values.length - 1];
    double rho = model.rho(values);
    errors = model.transformed(model.whitened(rho, model.disturbances(values)));
    Panel panel = model.panel();
    int copies = panel != null && panel.absorbsUnits() ? panel.blocks() : 1;
    clusters = errors.length / copies;
    for (double[] regressor : model.regressors()) {
      double[] scores = Vectors.product(model.transformed(model.whitened(rho, regressor)), errors);
      rowScores.add(
          Vectors.combine(
              blocks(scores, 0, clusters, copies), Vectors.filled(copies, 1), clusters));
    }
    while (rowScores.size() < values.length) {
      rowScores.add(new double[clusters]);
    }
    pairs = new double[values.length - model.width()][values.length - model.width()];
    SplittableRandom random = new SplittableRandom(model.design().sample().seed());
    for (int period = 0, start = 0; start < clusters; period++) {
      int n = model.processes().get(0).periods().get(period).size();
      addBlocks(forms(period), start, blocks(errors, start, n, copies), probes(n, random));
      start += n;
    }
  }

  private static List<double[]> blocks(double[] stacked, int start, int size, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> Arrays.copyOfRange(stacked, start + k * size, start + (k + 1) * size))
        .toList();
  }

  /** Replaces the covariance of estimates, which must be the inverse of the information. */
  static Coefficients around(SararModel model, Coefficients bread) {
    int size = bread.values().length;
    SararSandwich meat = new SararSandwich(model, bread.values());
    List<double[]> roots =
        IntStream.range(0, size)
            .mapToObj(j -> bread.root().apply(Vectors.moved(new double[size], j, 1)))
            .toList();
    double[][] pairRoot = root(meat.pairs);
    double scale =
        Math.sqrt(
                (double) meat.errors.length / model.degrees() * meat.clusters / (meat.clusters - 1))
            / meat.sigma2;
    return new Coefficients(
        bread.values(),
        g -> {
          double[] rootOfG = bread.root().apply(g);
          double[] h =
              roots.stream().mapToDouble(root -> scale * Vectors.dot(root, rootOfG)).toArray();
          return Vectors.joined(
              Vectors.combine(meat.rowScores, h, meat.clusters),
              Vectors.combine(
                  List.of(pairRoot), Arrays.copyOfRange(h, model.width(), size), pairRoot.length));
        });
  }

  /** The rows of L in LL′, for a matrix that may be singular. */
  private static double[][] root(double[][] matrix) {
    double[][] lower = new double[matrix.length][matrix.length];
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b <= a; b++) {
        double rest = matrix[a][b] - Vectors.dot(lower[a], lower[b]);
        if (a == b) {
          lower[a][a] = rest > 1e-13 * matrix[a][a] ? Math.sqrt(rest) : 0;
        } else if (lower[b][b] > 0) {
          lower[a][b] = rest / lower[b][b];
        }
      }
    }
    return lower;
  }

  private List<Form> forms(int block) {
    SpatialProcess process = model.error();
    int n = model.processes().get(0).periods().get(block).size();
    Weights m = process == null ? WeightMatrices.withoutLinks(n) : process.periods().get(block);
    Weights transposedM = WeightMatrices.transpose(m);
    double rho = model.rho(values);
    SpatialMultiplier spread = SpatialFilter.of(m).multiplier(rho);
    SpatialMultiplier multiplier = model.multiplier(block, values);
    List<Form> forms = new ArrayList<>();
    for (Weights w : model.lagWeights(block)) {
      Weights transposedW = WeightMatrices.transpose(w);
      forms.add(
          new Form(
              x -> filtered(m, rho, w.times(multiplier.times(spread.times(x)))),
              x ->
                  spread.transposedTimes(
                      multiplier.transposedTimes(
                          transposedW.times(filtered(transposedM, rho, x))))));
    }
    if (process != null) {
      forms.add(
          new Form(
              x -> m.times(spread.times(x)), x -> spread.transposedTimes(transposedM.times(x))));
    }
    UnaryOperator<double[]> ofVariance = x -> Vectors.scaled(0.5 / sigma2, x);
    forms.add(new Form(ofVariance, ofVariance));
    return forms.stream()
        .map(form -> new Form(centred(form.times), centred(form.transposedTimes)))
        .toList();
  }

  private static double[] filtered(Weights weights, double rho, double[] x) {
    return Vectors.plus(x, -rho, weights.times(x));
  }

  private UnaryOperator<double[]> centred(UnaryOperator<double[]> map) {
    Panel panel = model.panel();
    return panel == null ? map : x -> panel.centred(map.apply(panel.centred(x)));
  }

  /** Adds the errors of blocks that have the same units and weights. */
  private void addBlocks(
      List<Form> forms, int start, List<double[]> blocks, List<double[]> probes) {
    int n = probes.get(0).length;
    List<double[]> diagonals = new ArrayList<>();
    for (int a = 0; a < forms.size(); a++) {
      double[] diagonal = new double[n];
      for (double[] probe : probes) {
        Vectors.addScaled(diagonal, 1, Vectors.product(probe, forms.get(a).times.apply(probe)));
      }
      diagonals.add(diagonal);
      double[] scores = rowScores.get(model.width() + a);
      for (double[] e : blocks) {
        // For λ, the scores so far are those of c + Pe.
        double[] quadratic = a < model.lags().size() ? forms.get(a).times.apply(e) : new double[n];
        for (int i = 0; i < n; i++) {
          scores[start + i] += diagonal[i] * (e[i] * e[i] - sigma2) - quadratic[i] * e[i];
        }
      }
    }
    for (double[] probe : probes) {
      Interrupts.check();
      double[][] sums = new double[forms.size()][n];
      for (int a = 0; a < forms.size(); a++) {
        for (double[] e : blocks) {
          double[] moved = offDiagonal(forms.get(a), diagonals.get(a), Vectors.product(e, probe));
          Vectors.addScaled(sums[a], 1, Vectors.product(e, moved));
        }
        for (int b = 0; b <= a; b++) {
          pairs[a][b] += Vectors.dot(sums[a], sums[b]) / 2;
        }
      }
    }
  }

  /** Returns (P + P′)·x without the diagonal. */
  private static double[] offDiagonal(Form form, double[] diagonal, double[] x) {
    double[] both = Vectors.plus(form.times.apply(x), 1, form.transposedTimes.apply(x));
    return Vectors.plus(both, -2, Vectors.product(diagonal, x));
  }

  /** Vectors z whose sum of zz′ is I, exactly or on average. */
  private static List<double[]> probes(int n, SplittableRandom random) {
    if (n <= MAX_EXACT_UNITS) {
      return IntStream.range(0, n).mapToObj(i -> Vectors.moved(new double[n], i, 1)).toList();
    }
    double size = 1 / Math.sqrt(PROBES);
    return IntStream.range(0, PROBES)
        .mapToObj(probe -> random.ints(n, 0, 2).mapToDouble(k -> (2 * k - 1) * size).toArray())
        .toList();
  }
}
