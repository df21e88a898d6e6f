package io.spillover.spatial;

/**
 * A number with its uncertainty; NaN stands for a part that does not exist, such as the error of an
 * estimate at a boundary, or the p-value of an effect that is zero by construction.
 *
 * @param pValue two-sided, against zero
 */
public record Estimate(double value, double stdError, double lower, double upper, double pValue) {}
