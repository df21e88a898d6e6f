package io.spillover.spatial;

/** The expected response g(η) as a function of the linear index. */
enum MeanFunction {
  IDENTITY,
  NORMAL_CDF,
  EXPONENTIAL;

  double value(double index) {
    return switch (this) {
      case IDENTITY -> index;
      case NORMAL_CDF -> Normal.cdf(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }

  double slope(double index) {
    return switch (this) {
      case IDENTITY -> 1;
      case NORMAL_CDF -> Normal.density(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }

  double curvature(double index) {
    return switch (this) {
      case IDENTITY -> 0;
      case NORMAL_CDF -> -index * Normal.density(index);
      case EXPONENTIAL -> Math.exp(index);
    };
  }
}
