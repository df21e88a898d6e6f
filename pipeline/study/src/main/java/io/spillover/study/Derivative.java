package io.spillover.study;

import io.spillover.spatial.SpatialCount;

/** A scenario that asks how every unit's expected count responds to a variable of one unit. */
public record Derivative(
    String name, Model model, SpatialCount estimator, String variable, String unit) {}
