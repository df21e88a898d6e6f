package io.spillover.spatial;

/**
 * One way in which a variable enters a model. Impacts are reported by variable, over all its roles.
 */
public record Regressor(String variable, Role role) {
  /** Whose value of the variable a row takes. */
  public enum Role {
    /** The row's own: a unit's value in a unit model, a dyad's in a dyadic one. */
    OWN,
    /** That of the dyad's source. */
    ORIGIN,
    /** That of the dyad's target. */
    DESTINATION,
    /** The weighted sum over the unit's neighbours, W·x. */
    NEIGHBOURS
  }
}
