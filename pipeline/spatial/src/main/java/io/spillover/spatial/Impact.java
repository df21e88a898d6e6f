package io.spillover.spatial;

/** An average marginal effect: the change in the outcome per unit of a variable. */
public record Impact(String variable, Scale scale, Effect effect, Estimate estimate) {
  /** What changes: the expected response, or the latent index behind it. */
  public enum Scale {
    /** The expected response. */
    RESPONSE,
    /** The latent variable of a probit or Tobit model. */
    LATENT
  }

  /** Whose outcome changes, relative to the unit or dyad whose variable changed. */
  public enum Effect {
    /** That of the unit or dyad itself. */
    DIRECT,
    /** Those of all other units or dyads. */
    INDIRECT,
    /** Those of the flows that the unit sends. */
    ORIGIN,
    /** Those of the flows that the unit receives. */
    DESTINATION,
    /** Those of the flows among other units. */
    NETWORK,
    /** That of the unit's flow to itself, in an origin-destination model that has such rows. */
    INTRA,
    /** The sum of the other effects. */
    TOTAL
  }
}
