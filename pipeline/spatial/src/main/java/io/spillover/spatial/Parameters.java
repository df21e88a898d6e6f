package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One value of a model's parameters. As a vector they are the design's coefficients, each ρ, σ²
 * unless the model is a probit, and the threshold if it has one.
 */
record Parameters(double[] beta, double[] rho, double sigma, Observation rule) {
  static List<String> names(Design design, List<String> lags, Link link) {
    List<String> names = new ArrayList<>(design.names());
    names.addAll(lags);
    if (link != Link.PROBIT) {
      names.add("sigma2");
    }
    if (link == Link.THRESHOLD) {
      names.add("threshold");
    }
    return names;
  }

  /** Reads a vector; a threshold in it replaces the rule's point. */
  static Parameters of(double[] vector, int columns, int lags, Observation rule) {
    int next = columns + lags;
    return new Parameters(
        Arrays.copyOf(vector, columns),
        Arrays.copyOfRange(vector, columns, next),
        rule.link() == Link.PROBIT ? 1 : Math.sqrt(vector[next]),
        rule.link() == Link.THRESHOLD ? new Observation(rule.link(), vector[next + 1]) : rule);
  }

  double[] vector() {
    double[] others =
        switch (rule.link()) {
          case PROBIT -> new double[0];
          case LINEAR, CENSORED, LOGGED -> new double[] {sigma * sigma};
          case THRESHOLD -> new double[] {sigma * sigma, rule.point()};
        };
    return Vectors.joined(Vectors.joined(beta, rho), others);
  }
}
