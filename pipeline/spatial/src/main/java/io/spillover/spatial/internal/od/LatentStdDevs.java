package io.spillover.spatial.internal.od;

import io.spillover.spatial.internal.linalg.AdjacencyGraph;
import io.spillover.spatial.internal.linalg.FillInException;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.AssemblyTree;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.sparse.SelectedInverse;
import io.spillover.spatial.internal.support.LruCache;
import io.spillover.spatial.internal.support.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** For each row, 1/√[(A′A)⁻¹]ᵢᵢ: σ over the standard deviation of its latent value. */
public record LatentStdDevs(double[] inverse) implements LruCache.Sized {
  /** A′A takes about ten times the work of A, and beyond this too much memory. */
  private static final double MAX_WORK = 2e9;

  /** Up to so many rows even a dense A′A is affordable. */
  private static final int MAX_DENSE = 2500;

  private static final int PROBES = 256;

  private record Key(Object filter, List<Double> rho) {}

  /** The result is cached, since a fit's scenarios ask for the same ρ again. */
  static double[] of(OdFilter filter, double[] rho, Workers workers) {
    return LruCache.SHARED.get(
            new Key(filter.identity(), Arrays.stream(rho).boxed().toList()),
            LatentStdDevs.class,
            () ->
                ofVariances(exact(filter) ? variances(filter, rho, workers) : probed(filter, rho)))
        .inverse;
  }

  private static LatentStdDevs ofVariances(double[] variances) {
    return new LatentStdDevs(Arrays.stream(variances).map(v -> 1 / Math.sqrt(v)).toArray());
  }

  public static boolean exact(OdFilter filter) {
    return filter.work() <= MAX_WORK || filter.size() <= MAX_DENSE;
  }

  /** About the heap that one evaluation holds at its peak. */
  static long peakBytes(OdFilter filter) {
    return (exact(filter) ? 5 : 1) * filter.factorBytes();
  }

  private static double[] variances(OdFilter filter, double[] rho, Workers workers) {
    SparseMatrix gram = filter.matrix(rho).gram();
    AssemblyTree fronts =
        AssemblyTree.of(AdjacencyGraph.of(gram)).orElseThrow(FillInException::new);
    return diagonal(
        MultifrontalFactor.ofSymmetric(fronts, gram, workers)
            .orElseThrow(() -> OdFilter.unstable(rho)),
        workers);
  }

  private static double[] diagonal(MultifrontalFactor factor, Workers workers) {
    return SelectedInverse.of(factor, SparseMatrix.identity(factor.lower().length), workers)
        .value();
  }

  /**
   * The variance is Σⱼ Gᵢⱼ² with G = A⁻¹. Its largest part, Gᵢᵢ², is exact; the rest is
   * Hutchinson's estimate, the mean square of (G·z)ᵢ − Gᵢᵢ·zᵢ over random signs z, which are the
   * same at every ρ.
   */
  static double[] probed(OdFilter filter, double[] rho) {
    MultifrontalFactor factor = filter.factor(rho);
    double[] own = diagonal(factor, Workers.ONE);
    double[] variances = Vectors.product(own, own);
    RandomGenerator random = new SplittableRandom(0);
    double[] signs = new double[own.length];
    for (int probe = 0; probe < PROBES; probe++) {
      Arrays.setAll(signs, i -> random.nextBoolean() ? 1 : -1);
      double[] others = Vectors.plus(factor.solve(signs), -1, Vectors.product(own, signs));
      Vectors.addScaled(variances, 1.0 / PROBES, Vectors.product(others, others));
    }
    return variances;
  }

  @Override
  public long bytes() {
    return 8L * inverse.length + 256;
  }
}
