package io.spillover.spatial;

import java.util.EnumSet;
import java.util.Set;

/**
 * The form of an origin-destination model. On rows that are units, none of this applies: there is
 * one coefficient, {@code spatial_lag}.
 *
 * @param dependence the lags that the model has
 * @param separable whether ρ_w = −ρ_d·ρ_o, which needs all three lags
 * @param selfDyads how to treat rows whose source is their target; to drop them, leave them out
 */
public record FlowOptions(Set<Dependence> dependence, boolean separable, SelfDyads selfDyads) {
  /** All three lags, without the restriction, and with self-dyads as ordinary rows. */
  public static final FlowOptions DEFAULT =
      new FlowOptions(EnumSet.allOf(Dependence.class), false, SelfDyads.KEPT);

  /** What a flow from a unit to itself is. */
  public enum SelfDyads {
    /** A row like any other. */
    KEPT,
    /** The same, with a dummy named {@code (Intra)}. */
    OWN_INTERCEPT,
    /** Pure noise: its terms and lags are 0, though it still enters other rows' lags. */
    ZEROED
  }

  public FlowOptions {
    dependence = Set.copyOf(dependence);
    if (dependence.isEmpty()) {
      throw new IllegalArgumentException("give at least one of rho_d, rho_o and rho_w");
    }
    if (separable && dependence.size() < Dependence.values().length) {
      throw new IllegalArgumentException(
          "the restriction rho_w = -rho_d * rho_o needs all of rho_d, rho_o and rho_w");
    }
  }
}
