package io.spillover.spatial.internal.inference;

import io.spillover.spatial.internal.stats.StandardNormal;

/** The inverse link: the expected response g(η) as a function of the linear index. */
public enum InverseLink {
  IDENTITY,
  NORMAL_CDF,
  EXPONENTIAL;

  public double value(double index) {
    return switch (this) {
      case IDENTITY -> index;
      case NORMAL_CDF -> StandardNormal.cdf(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }

  /** Returns g(η + shift) − g(η), in a form that stays accurate in the tails. */
  public double difference(double index, double shift) {
    if (shift == 0) {
      return 0;
    }
    return switch (this) {
      case IDENTITY -> shift;
      case NORMAL_CDF ->
          index > 0 ? value(-index) - value(-index - shift) : value(index + shift) - value(index);
      case EXPONENTIAL ->
          shift > 0 ? -value(index + shift) * Math.expm1(-shift) : value(index) * Math.expm1(shift);
    };
  }

  public double slope(double index) {
    return switch (this) {
      case IDENTITY -> 1;
      case NORMAL_CDF -> StandardNormal.density(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }

  double curvature(double index) {
    return switch (this) {
      case IDENTITY -> 0;
      case NORMAL_CDF -> -index * StandardNormal.density(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }
}
