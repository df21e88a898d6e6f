package io.spillover.spatial;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import java.util.Arrays;

/** How a Tobit model's response y follows from its latent value v. */
public final class Censoring {
  private final ResponseLink link;
  private final double value;

  private Censoring(ResponseLink link, double value) {
    this.link = link;
    this.value = value;
  }

  /**
   * y = max(v, point). A response from 0 up to the point counts as censored.
   *
   * @throws IllegalArgumentException if the point is not finite
   */
  public static Censoring at(double point) {
    if (!Double.isFinite(point)) {
      throw new IllegalArgumentException("the censoring point is " + point + "; give a finite one");
    }
    return new Censoring(ResponseLink.CENSORED, point);
  }

  /**
   * y = max(exp v, point), with the point in the units of y. Zeros count as censored.
   *
   * @throws IllegalArgumentException unless the point is finite and above 0
   */
  public static Censoring loggedAt(double point) {
    return new Censoring(
        ResponseLink.LOGGED, positive("the censoring point of a logged response", point));
  }

  /**
   * y = max(exp v − a, 0), with a estimated. A sampler's prior for a is uniform up to the mean of
   * the positive y.
   */
  public static Censoring threshold() {
    return new Censoring(ResponseLink.THRESHOLD, Double.NaN);
  }

  /**
   * The same, with a sampler's prior for a uniform up to {@code max}.
   *
   * @throws IllegalArgumentException unless {@code max} is finite and above 0
   */
  public static Censoring threshold(double max) {
    return new Censoring(ResponseLink.THRESHOLD, positive("threshold_max", max));
  }

  private static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " is " + value + "; give a number above 0");
    }
    return value;
  }

  /** The observation rule at the fixed point, or at the greatest threshold. */
  ObservationRule observation(Design design) {
    return new ObservationRule(
        link,
        Double.isNaN(value)
            ? Arrays.stream(design.response()).filter(y -> y > 0).average().orElse(1)
            : value);
  }
}
