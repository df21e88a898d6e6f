package io.spillover.study;

import io.spillover.spatial.SpatialLag;
import io.spillover.study.expression.Quantity;

/** A named spatial lag. */
public record Lag(String name, Quantity of, Quantity weights, SpatialLag operator) {
  public Shape shape() {
    return switch (operator.form()) {
      case MONADIC -> Shape.UNIT;
      case UNDIRECTED_DYAD -> Shape.UNDIRECTED;
      default -> Shape.DIRECTED;
    };
  }
}
