package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lee and Yu's (2010) removal of unit effects, period effects or both from a SARAR model.
 *
 * <p>Unit effects go by Helmert's orthonormal contrasts over the T periods, which leave T − 1
 * blocks with independent errors and the same weights. Period effects go by centring each block.
 * Where every row of W sums to 1, that takes the eigenvalue 1 out of W, and so takes ln(1 − λ) out
 * of the block's log-determinant.
 */
final class Panel {
  /** A term is absorbed if less than this share of its length is left. */
  private static final double ABSORBED = 1e-9;

  private static final String ANY_PANEL =
      "s2sls with W(response) as a term, which takes fixed effects on any panel";

  private final Sample sample;
  private final List<Slice> slices;
  private final boolean byUnit;
  private final boolean byPeriod;

  /**
   * Takes the effects that a sample asks for.
   *
   * @throws EstimationException unless the transformation is valid for the sample
   */
  Panel(Sample sample) {
    this.sample = sample;
    slices = sample.slices().stream().filter(slice -> slice.rows().size() > 0).toList();
    byUnit = sample.fixedEffects().contains(Grouping.UNIT);
    byPeriod = sample.fixedEffects().contains(Grouping.PERIOD);
    for (Grouping effect : sample.fixedEffects()) {
      if (!effect.equals(Grouping.UNIT) && !effect.equals(Grouping.PERIOD)) {
        throw new EstimationException(
            "Maximum likelihood can absorb only the effects unit and period, and not %s. Make it a term with factor(), or use %s."
                .formatted(effect, ANY_PANEL));
      }
    }
    if (!sample.dummies().isEmpty()) {
      throw new EstimationException("Dummies do not go with absorbed effects. Absorb them too.");
    }
    if (byUnit) {
      requireBalance();
    }
    if (byPeriod) {
      slices.forEach(
          slice -> weightsOf(slice).forEach(weights -> requireRowSumsOfOne(slice, weights)));
    }
  }

  private static List<Weights> weightsOf(Slice slice) {
    return Stream.concat(
            SpatialProcess.lagWeights(slice).values().stream(),
            Stream.ofNullable(slice.errorWeights()))
        .toList();
  }

  private void requireBalance() {
    if (slices.size() < 2) {
      throw new EstimationException(
          "Unit effects need at least 2 periods with complete rows, and there %s. Widen the window."
              .formatted(slices.isEmpty() ? "are none" : "is 1"));
    }
    Slice first = slices.get(0);
    List<String> units = units(first.rows());
    for (Slice slice : slices.subList(1, slices.size())) {
      if (!units(slice.rows()).equals(units)) {
        throw unbalanced(first, slice);
      }
      if (!weightsOf(slice).equals(weightsOf(first))) {
        throw new EstimationException(
            "The weights of period %s differ from those of %s, and maximum likelihood with unit effects needs the same weights in every period. Use weights that do not change, or %s."
                .formatted(slice.period(), first.period(), ANY_PANEL));
      }
    }
  }

  private static EstimationException unbalanced(Slice first, Slice other) {
    for (List<Slice> pair : List.of(List.of(first, other), List.of(other, first))) {
      Set<String> present = new HashSet<>(units(pair.get(1).rows()));
      List<String> lacking =
          units(pair.get(0).rows()).stream().filter(unit -> !present.contains(unit)).toList();
      if (!lacking.isEmpty()) {
        return new EstimationException(
            "The panel is unbalanced: period %s has no complete row for %s. Maximum likelihood with unit effects needs every unit in every period. Fill in the missing values, list only complete units under 'units', or use %s."
                .formatted(pair.get(1).period(), Messages.list(lacking), ANY_PANEL));
      }
    }
    return new EstimationException(
        "Period %s has its units in another order than %s. Give every period the same order."
            .formatted(other.period(), first.period()));
  }

  private static List<String> units(Rows rows) {
    return IntStream.range(0, rows.size()).mapToObj(rows::label).toList();
  }

  private static void requireRowSumsOfOne(Slice slice, Weights weights) {
    double[] sums = weights.times(Vectors.filled(weights.size(), 1));
    for (int row = 0; row < Math.min(sums.length, slice.rows().size()); row++) {
      if (Math.abs(sums[row] - 1) > 1e-10) {
        throw new EstimationException(
            "Absorbed period effects need weights whose rows all sum to 1, but that of %s sums to %s in period %s. Write '%s', or leave out the period effects."
                .formatted(
                    slice.rows().label(row),
                    Messages.number((float) sums[row]),
                    slice.period(),
                    sums[row] == 0 ? "islands: drop" : "normalize: row"));
      }
    }
  }

  private Design design(List<Term> terms, int otherParameters, Design.Option... options) {
    if (terms.isEmpty()) {
      throw new EstimationException(
          "The fixed effects absorb every term. Add one that varies within their groups, or drop an"
              + " effect.");
    }
    Design design =
        new Design(Absorption.termsAlone(sample.withTerms(terms)), otherParameters, options);
    if (degrees() <= design.columns().size() + otherParameters) {
      throw new EstimationException(
          "Too few rows: the fixed effects leave %s of freedom for %s. Widen the window or drop terms."
              .formatted(
                  Messages.count(degrees(), "degree"),
                  Messages.count(design.columns().size() + otherParameters, "parameter")));
    }
    return design;
  }

  /** The terms beside the intercept. */
  List<Term> slopes() {
    return sample.terms().stream().filter(term -> !term.factors().isEmpty()).toList();
  }

  /** The design of the terms that the effects and earlier terms do not account for. */
  Design estimableDesign(int otherParameters, Design.Option... options) {
    Design design = design(slopes(), otherParameters, options);
    List<Term> terms = design.sample().terms();
    OrthonormalBasis span = new OrthonormalBasis(ABSORBED);
    List<Term> kept = new ArrayList<>();
    for (int j = 0; j < terms.size(); j++) {
      double[] column = design.columns().get(j);
      double[] left = transformed(column);
      if (Vectors.norm(left) > ABSORBED * Vectors.norm(column) && span.addIfIndependent(left)) {
        kept.add(terms.get(j));
      }
    }
    return kept.equals(terms) ? design : design(kept, otherParameters, options);
  }

  boolean absorbsUnits() {
    return byUnit;
  }

  boolean absorbsPeriods() {
    return byPeriod;
  }

  /** The number of blocks that the transformation leaves; block t has the weights of period t. */
  int blocks() {
    return slices.size() - (byUnit ? 1 : 0);
  }

  /** N, the number of independent errors that are left. */
  int degrees() {
    return slices.stream()
        .limit(blocks())
        .mapToInt(slice -> slice.rows().size() - (byPeriod ? 1 : 0))
        .sum();
  }

  /** A stacked column as blocks without the effects. */
  double[] transformed(double[] column) {
    double[] result = column.clone();
    if (byUnit) {
      int n = slices.get(0).rows().size();
      result = new double[n * blocks()];
      double[] mean = Arrays.copyOf(column, n);
      for (int t = 1; t < slices.size(); t++) {
        double scale = Math.sqrt(t / (t + 1.0));
        for (int i = 0; i < n; i++) {
          double gap = column[t * n + i] - mean[i];
          result[(t - 1) * n + i] = scale * gap;
          mean[i] += gap / (t + 1);
        }
      }
    }
    for (int t = 0, start = 0; byPeriod && t < blocks(); t++) {
      int end = start + slices.get(t).rows().size();
      centre(result, start, end);
      start = end;
    }
    return result;
  }

  /** One block's column without its period's effect. */
  double[] centred(double[] block) {
    double[] result = block.clone();
    if (byPeriod) {
      centre(result, 0, result.length);
    }
    return result;
  }

  private static void centre(double[] values, int start, int end) {
    double mean = Arrays.stream(values, start, end).average().orElse(0);
    for (int i = start; i < end; i++) {
      values[i] -= mean;
    }
  }

  /** The least-squares fit of the effects to a stacked column, in the last period that has rows. */
  double[] effectsInLast(double[] column) {
    int n = slices.get(slices.size() - 1).rows().size();
    double[] last = Arrays.copyOfRange(column, column.length - n, column.length);
    double[] within = last.clone();
    for (int t = 0; byUnit && t < slices.size(); t++) {
      Vectors.addScaled(
          within, -1.0 / slices.size(), Arrays.copyOfRange(column, t * n, (t + 1) * n));
    }
    return Vectors.plus(last, -1, centred(within));
  }
}
