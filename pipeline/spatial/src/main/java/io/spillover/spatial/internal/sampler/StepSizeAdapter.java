package io.spillover.spatial.internal.sampler;

import java.util.random.RandomGenerator;

/**
 * The step size of a Metropolis proposal. It adapts during burn-in, and is then fixed while
 * acceptances are counted.
 */
final class StepSizeAdapter {
  private final double targetRate;
  private final double maxSize;
  private double size;
  private boolean adapting = true;
  private long tried;
  private long accepted;

  /** Aims for an acceptance rate of {@code targetRate}, with a size up to {@code maxSize}. */
  StepSizeAdapter(double size, double maxSize, double targetRate) {
    this.size = size;
    this.maxSize = maxSize;
    this.targetRate = targetRate;
  }

  double size() {
    return size;
  }

  /** Accepts or rejects a proposal; a ratio that is NaN rejects it. */
  boolean accepts(double logRatio, RandomGenerator random) {
    boolean accept = -random.nextExponential() < logRatio;
    tried++;
    accepted += accept ? 1 : 0;
    if (adapting) {
      double gain = Math.min(0.5, 1 / Math.sqrt((double) tried));
      size = Math.min(maxSize, size * Math.exp(gain * ((accept ? 1 : 0) - targetRate)));
    }
    return accept;
  }

  void freeze() {
    adapting = false;
    tried = 0;
    accepted = 0;
  }

  double acceptance() {
    return (double) accepted / tried;
  }
}
