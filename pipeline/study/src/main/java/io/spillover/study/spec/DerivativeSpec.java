package io.spillover.study.spec;

import io.spillover.study.estimator.DerivativeEstimator;

/** A scenario that asks how every unit's expected count responds to a variable of one unit. */
public record DerivativeSpec(
    String name, ModelSpec model, DerivativeEstimator estimator, String variable, String unit) {}
