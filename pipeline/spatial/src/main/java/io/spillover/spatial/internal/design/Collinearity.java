package io.spillover.spatial.internal.design;

import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Refuses terms that are collinear, and names them. */
public final class Collinearity {
  /** With a relative pivot under this, rounding alone would leave under five good digits. */
  public static final double TOLERANCE = 1e-11;

  /** A term is named if it contributes this share of the combination. */
  private static final double NAMED_SHARE = 1e-9;

  private Collinearity() {}

  /**
   * The QR decomposition of the design.
   *
   * @throws EstimationException at the first term that depends on earlier ones
   */
  public static QrDecomposition independentBasis(Design design) {
    QrDecomposition basis = QrDecomposition.of(design.columns());
    requireIndependent(design, basis, IntStream.range(0, basis.size()).toArray());
    return basis;
  }

  /** The same check of a basis whose columns stand for the design's at the given positions. */
  public static void requireIndependent(Design design, QrDecomposition basis, int[] positions) {
    for (int j = 0; j < basis.size(); j++) {
      if (!(basis.relativePivot(j) > TOLERANCE)) {
        List<String> others = contributors(k -> design.name(positions[k]), basis.contributions(j));
        throw new EstimationException(explain(design, positions[j], Messages.list(others)));
      }
    }
  }

  /** The terms that matter in a combination, given the length that each contributes. */
  public static List<String> contributors(IntFunction<String> names, double[] lengths) {
    double least = NAMED_SHARE * Vectors.maxAbs(lengths);
    return IntStream.range(0, lengths.length)
        .filter(k -> lengths[k] > least)
        .mapToObj(names)
        .toList();
  }

  private static String explain(Design design, int j, String others) {
    double[] column = design.columns().get(j);
    String term = "The term " + design.name(j);
    if (Vectors.maxAbs(column) == 0) {
      return term + " is 0 in every row. Drop it, or widen the window until it varies.";
    }

    if (!design.isIntercept(j) && Arrays.stream(column).allMatch(x -> x == column[0])) {
      return "%s is %s in every row, so it is collinear with %s. Drop it, or widen the window until it varies."
          .formatted(term, Messages.number(column[0]), others);
    }
    return "%s is collinear with %s, so their effects cannot be told apart. Drop one of these terms."
        .formatted(term, others);
  }
}
