package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One value of a model's parameters. As a vector they are the design's coefficients, each ρ, σ²
 * unless the model is a probit, and the threshold if it has one.
 */
public record LatentParameters(double[] beta, double[] rho, double sigma, ObservationRule rule) {
  public static List<String> names(Design design, List<String> lags, ResponseLink link) {
    List<String> names = new ArrayList<>(design.names());
    names.addAll(lags);
    if (link != ResponseLink.PROBIT) {
      names.add("sigma2");
    }
    if (link == ResponseLink.THRESHOLD) {
      names.add("threshold");
    }
    return names;
  }

  /** Reads a vector; a threshold in it replaces the rule's point. */
  public static LatentParameters of(double[] vector, int columns, int lags, ObservationRule rule) {
    int next = columns + lags;
    return new LatentParameters(
        Arrays.copyOf(vector, columns),
        Arrays.copyOfRange(vector, columns, next),
        rule.link() == ResponseLink.PROBIT ? 1 : Math.sqrt(vector[next]),
        rule.link() == ResponseLink.THRESHOLD
            ? new ObservationRule(rule.link(), vector[next + 1])
            : rule);
  }

  public double[] vector() {
    double[] others =
        switch (rule.link()) {
          case PROBIT -> new double[0];
          case LINEAR, CENSORED, LOGGED -> new double[] {sigma * sigma};
          case THRESHOLD -> new double[] {sigma * sigma, rule.point()};
        };
    return Vectors.joined(beta, rho, others);
  }
}
