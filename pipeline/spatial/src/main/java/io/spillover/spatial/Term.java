package io.spillover.spatial;

import java.util.List;

/**
 * A column of the design matrix: the product of its factors, so 1 if there are none.
 *
 * @param name the name of its coefficient in the fit
 * @param factors one regressor for a plain term, and several for an interaction or a power
 */
public record Term(String name, List<Regressor> factors) {
  /** The constant term, whose name is {@code (Intercept)}. */
  public static final Term INTERCEPT = new Term("(Intercept)", List.of());

  public Term {
    factors = List.copyOf(factors);
  }
}
