package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.internal.latent.ObservationRule;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.od.OdModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A Gibbs sweep over the latent values that are not observed. With a the column of A for row i and
 * e = A·v − Xβ, vᵢ given the rest is normal with mean vᵢ − a′e/a′a and variance σ²/a′a, truncated
 * to its side of the cutoff.
 */
interface GibbsSweep {
  /** Gives each chain its sweep; one on a grid if every period suits that. */
  static Supplier<GibbsSweep> of(OdModel model, ObservationRule rule) {
    double[] sides = sides(model.design().response(), rule);
    if (model.periods().stream().allMatch(OdGrid::suits)) {
      List<OdGrid> grids = OdGrid.of(model.periods(), model.parameterSpace().kinds());
      return () -> new GridSweep(grids, sides);
    }
    GibbsSweep shared = new SparseSweep(model, sides);
    return () -> shared;
  }

  /**
   * By row: 1 for an unobserved value above the cutoff, −1 for one below it, and 0 for an observed
   * one.
   */
  static double[] sides(double[] response, ObservationRule rule) {
    return Arrays.stream(response)
        .map(y -> rule.censored(y) ? -1 : rule.link() == ResponseLink.PROBIT ? 1 : 0)
        .toArray();
  }

  /** Changes {@code latent} in place, and may overwrite {@code residual}, which must be its e. */
  void run(double[] latent, double[] residual, double[] rho, LatentDraw draw);

  /** As {@link OdModel#lags}. */
  List<double[]> lags(double[] latent);
}
