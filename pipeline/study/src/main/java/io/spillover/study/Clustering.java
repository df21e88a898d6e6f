package io.spillover.study;

import io.spillover.study.expression.Quantity;

/** An entry of {@code moran}: a value of units, and the weights under which it may cluster. */
public record Clustering(String name, Quantity of, Quantity weights) {}
