package io.spillover.study.spec;

import io.spillover.spatial.SpatialCount;

/** A scenario that asks how every unit's expected count responds to a variable of one unit. */
public record DerivativeSpec(
    String name, ModelSpec model, SpatialCount estimator, String variable, String unit) {}
