package io.spillover.spatial;

/**
 * The settings of Conley's standard errors, under which the disturbances of any two rows within a
 * distance of each other may be correlated, also across periods.
 *
 * @param latitude the variable that has each row's latitude in degrees; each slice has it as a
 *     regressor with the role {@code OWN}
 * @param longitude likewise for the longitude
 * @param kilometres the greatest great-circle distance
 */
public record Conley(String latitude, String longitude, double kilometres) {
  /**
   * Checks the distance.
   *
   * @throws IllegalArgumentException unless it is positive and finite
   */
  public Conley {
    if (!(kilometres > 0 && Double.isFinite(kilometres))) {
      throw new IllegalArgumentException("the distance is " + kilometres + "; give one above 0");
    }
  }
}
