package io.spillover.spatial;

import java.util.List;

/** A column of the design matrix: the product of its factors, so 1 if there are none. */
public record Term(String name, List<Regressor> factors) {
  public static final Term INTERCEPT = new Term("(Intercept)", List.of());

  public Term {
    factors = List.copyOf(factors);
  }
}
