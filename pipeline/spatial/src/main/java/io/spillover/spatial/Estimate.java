package io.spillover.spatial;

/**
 * A point estimate with its standard error, confidence interval and p-value. NaN stands for a part
 * that does not exist, such as the standard error of an estimate at a boundary, or the p-value of
 * an effect that is zero by construction.
 *
 * @param value the point estimate; for a sampler, the posterior mean
 * @param stdError the standard error; for a sampler, the posterior standard deviation
 * @param lower the lower end of the interval at the sample's {@link Sample#level level}
 * @param upper the upper end of that interval
 * @param pValue two-sided, against zero
 */
public record Estimate(double value, double stdError, double lower, double upper, double pValue) {}
