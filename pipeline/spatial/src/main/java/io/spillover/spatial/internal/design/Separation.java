package io.spillover.spatial.internal.design;

import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/**
 * Finds terms along which a likelihood keeps rising, so that it has no maximum.
 *
 * <p>Each row has a side s: +1 if its likelihood rises with the index, −1 if it falls, 0 if it has
 * a maximum. The data are separated if some direction d has s·x′d ≥ 0 on the one-sided rows,
 * strictly on at least one, and x′d = 0 on the rest. This is a fact about the rows, not about the
 * size of fitted values, so rare events are not mistaken for separation.
 */
public final class Separation {
  private final Design design;
  private final int[] sides;

  private Separation(Design design, DoubleToIntFunction side) {
    this.design = design;
    sides = Arrays.stream(design.response()).mapToInt(side).toArray();
  }

  /**
   * Fails the fit if the data are separated.
   *
   * @param side a row's side, from its response
   * @param predicted what the terms then predict, for the message
   */
  public static void refuse(
      Design design, QrDecomposition basis, DoubleToIntFunction side, String predicted) {
    Separation separation = new Separation(design, side);
    if (SeparatingCone.hasDirection(basis, separation.sides)) {
      throw new EstimationException(
          "Separation: %s can predict %s perfectly, in all rows or in some, so no finite estimates exist. Drop or coarsen the terms named, or widen the window."
              .formatted(Messages.list(separation.separatingTerms()), predicted));
    }
  }

  /** Disjoint sets of terms that each separate, and would not with one term less. */
  private List<String> separatingTerms() {
    List<String> found = new ArrayList<>();
    List<Integer> remaining =
        new ArrayList<>(
            IntStream.range(0, design.columns().size()).filter(design::isSlope).boxed().toList());
    if (!design.sample().dummies().isEmpty() && separates(List.of())) {
      return List.of(separatingFixedEffects());
    }
    do {
      List<Integer> needed = new ArrayList<>(remaining);
      for (int k = needed.size() - 1; k >= 0 && needed.size() > 1; k--) {
        int term = needed.remove(k);
        if (!separates(needed)) {
          needed.add(k, term);
        }
      }
      String names = Messages.list(needed.stream().map(design::name).toList());
      found.add((needed.size() == 1 ? "the term " : "a combination of ") + names);
      remaining.removeAll(needed);
    } while (!remaining.isEmpty() && separates(remaining));
    return found;
  }

  /**
   * Dummies are too many to leave out one by one; those whose rows all have one outcome are named.
   */
  private String separatingFixedEffects() {
    List<String> names =
        IntStream.range(0, design.columns().size())
            .filter(term -> design.isDummy(term) && hasOneOutcome(design.columns().get(term)))
            .mapToObj(design::name)
            .toList();
    return names.isEmpty()
        ? "the fixed effects"
        : "the fixed effects, among them " + Messages.list(names) + ",";
  }

  private boolean hasOneOutcome(double[] dummy) {
    int[] found =
        IntStream.range(0, sides.length).filter(i -> dummy[i] != 0).map(i -> sides[i]).toArray();
    return Math.abs(Arrays.stream(found).sum()) == found.length;
  }

  private boolean separates(List<Integer> terms) {
    List<double[]> columns =
        IntStream.range(0, design.columns().size())
            .filter(term -> !design.isSlope(term) || terms.contains(term))
            .mapToObj(design.columns()::get)
            .toList();
    return SeparatingCone.hasDirection(QrDecomposition.of(columns), sides);
  }
}
