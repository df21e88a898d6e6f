package io.spillover.spatial;

import java.util.random.RandomGenerator;

/**
 * The size of a Metropolis proposal: adapted during burn-in, then fixed while acceptances count.
 */
final class Tuner {
  private final double goal;
  private final double most;
  private double size;
  private boolean adapting = true;
  private long tried;
  private long accepted;

  /** Aims for an acceptance rate of {@code goal}, with a size up to {@code most}. */
  Tuner(double size, double most, double goal) {
    this.size = size;
    this.most = most;
    this.goal = goal;
  }

  double size() {
    return size;
  }

  /** Decides on a proposal; a ratio that is NaN refuses it. */
  boolean accepts(double logRatio, RandomGenerator random) {
    boolean accept = -random.nextExponential() < logRatio;
    tried++;
    accepted += accept ? 1 : 0;
    if (adapting) {
      double gain = Math.min(0.5, 1 / Math.sqrt((double) tried));
      size = Math.min(most, size * Math.exp(gain * ((accept ? 1 : 0) - goal)));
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
