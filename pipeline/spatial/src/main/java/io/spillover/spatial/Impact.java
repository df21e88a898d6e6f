package io.spillover.spatial;

/** The average change in the outcome per unit of a variable. */
public record Impact(String variable, Scale scale, Effect effect, Estimate estimate) {
  /** What changes: the expected response, or the latent index behind it. */
  public enum Scale {
    RESPONSE,
    LATENT
  }

  /** Where the change lands, seen from the unit or dyad whose variable moved. */
  public enum Effect {
    DIRECT,
    INDIRECT,
    ORIGIN,
    DESTINATION,
    NETWORK,
    /** On the unit's flow to itself, in an origin-destination model that has such rows. */
    INTRA,
    TOTAL
  }
}
