package io.spillover.spatial.internal.effects;

import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds the zeros of a count model whose fitted mean tends to 0. A zero is separated if some
 * combination z of terms and effects is positive there, 0 wherever the count is positive, and
 * nowhere negative (Correia, Guimarães and Zylkin 2019).
 *
 * <p>All zeros start as candidates, and two steps rule them out. First, a random combination that
 * vanishes in the other rows shows where any such combination can differ from 0. On most data that
 * is nowhere. Second, z minimises Σ z² over the other rows plus Σ max(0, 1 − z)² over the
 * candidates. If the minimum is 0, z separates them all. Otherwise its residuals are orthogonal to
 * every combination and not negative in any candidate, so that one with a positive residual cannot
 * be separated.
 */
final class SeparatedZeros {
  /** A combination whose values are of order 1 counts as 0 below this. */
  private static final double VANISHES = 1e-7;

  /** A minimum with no greater residual is 0. */
  private static final double SOLVED = 1e-9;

  private static final int MAX_STEPS = 500;

  private final Demeaner demeaner;
  private final List<double[]> columns;
  private final BitSet candidates = new BitSet();
  private final SplittableRandom random = new SplittableRandom(0);
  private final int rows;

  private SeparatedZeros(Effects effects, List<double[]> columns, double[] counts) {
    this.columns = columns;
    demeaner = new Demeaner(effects);
    rows = counts.length;
    for (int i = 0; i < rows; i++) {
      if (counts[i] == 0) {
        candidates.set(i);
      }
    }
  }

  static BitSet of(Effects effects, List<double[]> columns, double[] counts) {
    return new SeparatedZeros(effects, columns, counts).search();
  }

  private BitSet search() {
    while (!candidates.isEmpty()) {
      double[] weights = Vectors.filled(rows, 1);
      candidates.stream().forEach(i -> weights[i] = 0);
      demeaner.weigh(weights);
      List<double[]> vanishing = vanishingTerms();
      double[] probe = randomVanishing(vanishing);
      candidates.stream().filter(i -> Math.abs(probe[i]) < VANISHES).forEach(candidates::clear);
      if (candidates.isEmpty()) {
        break;
      }
      double[] z = minimise(vanishing);
      double worst = candidates.stream().mapToDouble(i -> 1 - z[i]).max().orElseThrow();
      if (worst < SOLVED || separatesAll(z)) {
        break;
      }
      double least = Math.max(1e-3 * worst, Math.min(worst / 2, 1e-6));
      candidates.stream().filter(i -> 1 - z[i] > least).forEach(candidates::clear);
    }
    return candidates;
  }

  /** The combinations with terms in them that are 0 but in the candidates, each at most 1. */
  private List<double[]> vanishingTerms() {
    WithinBasis basis = new WithinBasis(demeaner);
    List<double[]> vanishing = new ArrayList<>();
    for (double[] column : columns) {
      double[] rest = column.clone();
      if (!basis.add(rest)) {
        double noise = 1e-9 * Vectors.maxAbs(column);
        double[] kept = new double[rows];
        candidates.stream().filter(i -> Math.abs(rest[i]) > noise).forEach(i -> kept[i] = rest[i]);
        if (Vectors.maxAbs(kept) > 0) {
          vanishing.add(Vectors.scaled(1 / Vectors.maxAbs(kept), kept));
        }
      }
    }
    return vanishing;
  }

  private double[] randomVanishing(List<double[]> vanishing) {
    double[] probe = demeaner.effects().random(random);
    demeaner.demean(probe, Demeaner.TIGHT);
    vanishing.forEach(term -> Vectors.addScaled(probe, random.nextDouble(1, 2), term));
    return probe;
  }

  /** Newton's method: each step is least squares on the rows that have a residual. */
  private double[] minimise(List<double[]> vanishing) {
    double[] z = new double[rows];
    for (int iteration = 0; iteration < MAX_STEPS; iteration++) {
      double[] weights = new double[rows];
      double[] gap = new double[rows];
      for (int i = 0; i < rows; i++) {
        weights[i] = candidates.get(i) && z[i] > 1 + SOLVED ? 0 : 1;
        gap[i] = weights[i] * ((candidates.get(i) ? 1 : 0) - z[i]);
      }
      demeaner.weigh(weights);
      WithinBasis basis = new WithinBasis(demeaner);
      vanishing.forEach(term -> basis.add(term.clone()));
      double[] rest = gap.clone();
      basis.reduce(rest, Demeaner.TIGHT * 100);
      double[] step = Vectors.plus(gap, -1, rest);
      if (demeaner.dot(step, step) < 1e-16 * demeaner.dot(gap, gap) + SOLVED * SOLVED) {
        return z;
      }
      Vectors.addScaled(z, stepLength(z, step), step);
      if (separatesAll(z)) {
        return z;
      }
    }
    throw new EstimationException(
        "The terms and effects come too close to predicting zeros perfectly to tell whether finite"
            + " estimates exist. Drop or coarsen some of them, or widen the window.");
  }

  private boolean separatesAll(double[] z) {
    for (int i = 0; i < rows; i++) {
      if (candidates.get(i) ? z[i] < 0.01 : Math.abs(z[i]) > SOLVED) {
        return false;
      }
    }
    return true;
  }

  /** The objective is convex along the step, so bisection finds where its slope turns. */
  private double stepLength(double[] z, double[] step) {
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 30 && descent(z, step, high) < 0; halving++) {
      double middle = (low + high) / 2;
      if (descent(z, step, middle) > 0) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double descent(double[] z, double[] step, double length) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      double moved = z[i] + length * step[i];
      sum += step[i] * (candidates.get(i) ? Math.max(0, 1 - moved) : -moved);
    }
    return sum;
  }
}
