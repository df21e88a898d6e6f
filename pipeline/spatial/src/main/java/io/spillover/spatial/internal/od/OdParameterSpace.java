package io.spillover.spatial.internal.od;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The coefficients ρ of a model's lags, one for each kind, and where they may lie. A search or a
 * chain moves the free ones: all of them, or under the restriction ρ_d and ρ_o.
 *
 * @param least with {@code greatest}, the ends of the real eigenvalues of W
 * @param bound the upper bound of each |ρ|
 */
public record OdParameterSpace(
    List<Dependence> kinds,
    List<String> names,
    boolean separable,
    double least,
    double greatest,
    double bound) {
  public int free() {
    return separable ? 2 : kinds.size();
  }

  /** All ρ, from a vector that starts with the free ones. */
  public double[] rho(double[] free) {
    return separable
        ? new double[] {free[0], free[1], -free[0] * free[1]}
        : Arrays.copyOf(free, kinds.size());
  }

  /** The derivative of all ρ by one free coefficient. */
  double[] derivative(double[] free, int by) {
    double[] derivative = new double[kinds.size()];
    derivative[by] = 1;
    if (separable) {
      derivative[2] = -free[1 - by];
    }
    return derivative;
  }

  public boolean admits(double[] rho) {
    return Vectors.maxAbs(rho) < bound && slack(rho, least) > 0;
  }

  /** The least 1 − ρ_d·a − ρ_o·b − ρ_w·ab, for a and b from {@code lowest} to the greatest. */
  double slack(double[] rho, double lowest) {
    return Math.min(
        Math.min(corner(rho, lowest, lowest), corner(rho, lowest, greatest)),
        Math.min(corner(rho, greatest, lowest), corner(rho, greatest, greatest)));
  }

  /** A concave function that falls to −∞ at the boundary of the parameter space. */
  double barrier(double[] rho) {
    double product = 1;
    for (double a : new double[] {least, greatest}) {
      product *= corner(rho, a, least) * corner(rho, a, greatest);
    }
    for (double value : rho) {
      product *= bound * bound - value * value;
    }
    return Math.log(product);
  }

  private double corner(double[] rho, double ofTarget, double ofSource) {
    double corner = 1;
    for (int k = 0; k < rho.length; k++) {
      Dependence kind = kinds.get(k);
      corner -=
          rho[k]
              * (OdOperators.lagsDestination(kind) ? ofTarget : 1)
              * (OdOperators.lagsOrigin(kind) ? ofSource : 1);
    }
    return corner;
  }

  /** Returns (1, −ρ), the factors of v and its lags in A·v. */
  public static double[] factors(double[] rho) {
    double[] factors = new double[rho.length + 1];
    Arrays.setAll(factors, k -> k == 0 ? 1 : -rho[k - 1]);
    return factors;
  }
}
