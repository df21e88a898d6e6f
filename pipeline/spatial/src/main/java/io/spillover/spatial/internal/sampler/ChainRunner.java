package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Posterior;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Runs the chains of one fit in rounds. Each chain has its own random numbers, and all that they
 * share is decided between rounds, so the draws do not depend on the threads.
 */
final class ChainRunner {
  private static final int DEFAULT_BURN_IN = 1000;

  /** The length of a round of burn-in. All lengths here are in steps of each chain. */
  private static final int BURN_IN_ROUND = 100;

  private static final int ROUND = 250;

  /** How often the log-determinant may be fitted again after burn-in. */
  private static final int MAX_REFITS = 8;

  /** Numbers in all kept draws: 128 MiB. */
  private static final int MAX_CELLS = 1 << 24;

  /**
   * With more rows than this, a run of no set length has looser convergence targets, since its
   * steps are expensive.
   */
  private static final int LARGE = 5000;

  private static final ConvergenceDiagnostics TARGET = new ConvergenceDiagnostics(1.01, 400);
  private static final ConvergenceDiagnostics TARGET_IF_LARGE =
      new ConvergenceDiagnostics(1.04, 125);

  private final OdLatentModel model;
  private final Workers workers;
  private final List<MarkovChain> chains;
  private final List<List<double[]>> kept = new ArrayList<>();
  private final int burnIn;
  private final int mostKept;
  private final boolean untilConverged;
  private InterpolatedLogDeterminant determinant;
  private boolean reachedRegionBoundary;

  ChainRunner(OdLatentModel model, Sampling sampling, long seed) {
    this.model = model;
    workers = new Workers(sampling.threads());
    int affordable = MAX_CELLS / model.names().size();
    if (sampling.draws().orElse(0) > affordable) {
      throw new EstimationException(
          "draws is %s, and with %s parameters the limit is %s. Ask for fewer."
              .formatted(sampling.draws().orElse(0), model.names().size(), affordable));
    }
    untilConverged = sampling.draws().isEmpty();
    mostKept = share(sampling.draws().orElse(Math.min(affordable, Sampling.MAX_DRAWS)));
    burnIn =
        Math.max(BURN_IN_ROUND, share(sampling.burnIn().orElse(DEFAULT_BURN_IN * Sampling.CHAINS)));
    determinant = InterpolatedLogDeterminant.initial(model.odModel().determinant(), workers);
    List<SplittableRandom> randoms = new ArrayList<>();
    SplittableRandom source = new SplittableRandom(seed);
    for (int k = 0; k < Sampling.CHAINS; k++) {
      randoms.add(source.split());
      kept.add(new ArrayList<>());
    }
    chains = workers.map(Sampling.CHAINS, k -> new MarkovChain(model, determinant, randoms.get(k)));
  }

  private static int share(int total) {
    return -Math.floorDiv(-total, Sampling.CHAINS);
  }

  /** Burns in and samples, and reports the fraction of the run that is done. */
  Posterior run(DoubleConsumer progress) {
    burnIn(progress);
    double expected = mostKept;
    double done = 0;
    int refits = 0;
    int nextCheck = 2 * ROUND;
    for (int length = 0; length < mostKept; length = kept.get(0).size()) {
      List<List<double[]>> round = advance(Math.min(ROUND, mostKept - length));
      IntStream.range(0, kept.size()).forEach(k -> kept.get(k).addAll(round.get(k)));
      int reached = kept.get(0).size();
      if (!determinant.covers(free(round))) {
        if (refits++ < MAX_REFITS) {
          use(determinant.around(free(kept), true, workers));
        } else {
          reachedRegionBoundary |= determinant.restricted();
        }
      }
      if (untilConverged && reached >= nextCheck) {
        ConvergenceDiagnostics worst = worst();
        ConvergenceDiagnostics target =
            model.odModel().design().rows() > LARGE ? TARGET_IF_LARGE : TARGET;
        if (worst.rhat() <= target.rhat() && worst.ess() >= target.ess()) {
          break;
        }
        nextCheck = reached + reached / 8;
        expected = Math.min(mostKept, reached * Math.max(1.25, target.ess() / worst.ess()));
      }
      done = Math.max(done, Math.min(1, (burnIn + reached) / (burnIn + expected)));
      progress.accept(done);
    }
    return new Posterior(model.names(), kept);
  }

  private void burnIn(DoubleConsumer progress) {
    List<double[]> late = new ArrayList<>();
    for (int made = 0; made < burnIn; ) {
      int steps = Math.min(BURN_IN_ROUND, burnIn - made);
      List<double[]> free = free(advance(steps));
      made += steps;
      if (2 * made > burnIn) {
        late.addAll(free);
      }
      if (made < burnIn && determinant.restricted() && !determinant.covers(free)) {
        use(determinant.around(free, false, workers));
      }
      progress.accept(made / ((double) burnIn + mostKept));
    }
    use(determinant.around(late, true, workers));
    chains.forEach(MarkovChain::endBurnIn);
  }

  private List<List<double[]>> advance(int steps) {
    // A chain that is not restricted to the interpolation region may factorise.
    Workers pool =
        determinant.restricted() ? workers : model.odModel().determinant().limit(workers);
    return pool.map(
        chains.size(),
        k -> IntStream.range(0, steps).mapToObj(unused -> chains.get(k).step()).toList());
  }

  private void use(InterpolatedLogDeterminant replacement) {
    determinant = replacement;
    chains.forEach(chain -> chain.use(replacement));
  }

  private List<double[]> free(List<List<double[]>> draws) {
    return draws.stream().flatMap(List::stream).map(model::free).toList();
  }

  private ConvergenceDiagnostics worst() {
    return diagnostics().stream().reduce(ConvergenceDiagnostics::worse).orElseThrow();
  }

  /** The diagnostics of each parameter. */
  List<ConvergenceDiagnostics> diagnostics() {
    Posterior posterior = new Posterior(model.names(), kept);
    return workers.map(
        model.names().size(),
        term -> {
          Interrupts.check();
          return ConvergenceDiagnostics.of(PosteriorDraws.byChain(posterior, term));
        });
  }

  /** The burn-in draws of all chains. */
  int discarded() {
    return burnIn * Sampling.CHAINS;
  }

  /** The share of each kind of proposal that was accepted after burn-in. */
  Map<String, Double> acceptance() {
    Map<String, Double> rates = new TreeMap<>();
    for (MarkovChain chain : chains) {
      chain
          .stepSizes()
          .forEach(
              (name, adapter) ->
                  rates.merge(name, adapter.acceptance() / chains.size(), Double::sum));
    }
    return rates;
  }

  /** See {@link InterpolatedLogDeterminant#error}. */
  double determinantError() {
    return determinant.error(free(kept), workers);
  }

  /**
   * Whether the chains kept reaching the boundary of the region where the log-determinant is
   * interpolated.
   */
  boolean reachedRegionBoundary() {
    return reachedRegionBoundary;
  }
}
