package io.spillover.study.expression;

import io.spillover.spatial.SpatialLag;
import io.spillover.study.Shape;

/** A named spatial lag. */
public record Lag(String name, Quantity of, Quantity weights, SpatialLag operator) {
  /** A lag with the default options. */
  public static Lag standard(String name, Quantity of, Quantity weights, SpatialLag.Form form) {
    return new Lag(
        name,
        of,
        weights,
        new SpatialLag(
            form,
            form.links().get(0),
            true,
            SpatialLag.Exclusion.NONE,
            SpatialLag.Pairing.BOTH,
            SpatialLag.Isolates.ZERO));
  }

  public Shape shape() {
    return switch (operator.form()) {
      case MONADIC -> Shape.UNIT;
      case UNDIRECTED_DYAD -> Shape.UNDIRECTED;
      default -> Shape.DIRECTED;
    };
  }
}
