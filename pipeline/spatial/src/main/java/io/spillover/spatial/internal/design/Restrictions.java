package io.spillover.spatial.internal.design;

import io.spillover.spatial.Restriction;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.Collection;
import java.util.List;

/** Matches restrictions, and other settings given by name, with the terms of a model. */
public final class Restrictions {

  private Restrictions() {}

  /** The multipliers in the order of the given names. */
  public static double[] row(Restriction restriction, List<String> names) {
    return names.stream()
        .mapToDouble(name -> restriction.multipliers().getOrDefault(name, 0.0))
        .toArray();
  }

  /** Refuses a term that is not known; {@code owner} starts the error message. */
  public static void requireKnown(Collection<String> wanted, List<String> known, String owner) {
    for (String term : wanted) {
      if (!known.contains(term)) {
        throw new EstimationException(
            "%s names %s, which the model does not have. Its terms are %s."
                .formatted(owner, term, Messages.list(known)));
      }
    }
  }
}
