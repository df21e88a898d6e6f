package io.spillover.spatial;

import java.util.List;

/**
 * A sampler's kept draws.
 *
 * @param terms in the order of the fit's coefficients
 * @param chains each chain's draws in the order made, with one value for each term
 */
public record Posterior(List<String> terms, List<List<double[]>> chains) {

  public Posterior {
    terms = List.copyOf(terms);
    chains = chains.stream().map(List::copyOf).toList();
  }

  /** All draws, one chain after another. */
  public List<double[]> draws() {
    return chains.stream().flatMap(List::stream).toList();
  }
}
