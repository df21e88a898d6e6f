package io.spillover.study.spec;

import io.spillover.study.expression.Quantity;

/** An entry of {@code moran}: a value of units, and the weights under which it may cluster. */
public record MoranSpec(String name, Quantity of, Quantity weights) {}
