package io.spillover.spatial.internal.sampler;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Posterior;
import io.spillover.spatial.Sampling;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.inference.FitBuilder;
import io.spillover.spatial.internal.inference.PosteriorDraws;
import io.spillover.spatial.internal.latent.LatentParameters;
import io.spillover.spatial.internal.latent.ResponseChecks;
import io.spillover.spatial.internal.latent.ResponseLink;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.SampleStatistics;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.support.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Turns a finished run into a fit, and says whether it can be relied on. */
final class PosteriorReport {
  /** In posterior standard deviations; see {@link InterpolatedLogDeterminant#error}. */
  private static final double MAX_DETERMINANT_ERROR = 0.1;

  /**
   * A threshold is at its prior's bound if this share of its draws lie in the top tenth of its
   * range.
   */
  private static final double MAX_SHARE_AT_BOUND = 0.05;

  /** A vague prior that moves a coefficient by this many standard deviations is pointed out. */
  private static final double NOTABLE_SHRINKAGE = 0.2;

  private final OdLatentModel model;
  private final Design design;
  private final ChainRunner run;
  private final Posterior posterior;
  private final List<double[]> values;
  private final List<Estimate> estimates;

  PosteriorReport(OdLatentModel model, ChainRunner run, Posterior posterior) {
    this.model = model;
    this.run = run;
    this.posterior = posterior;
    design = model.odModel().design();
    List<double[]> draws = posterior.draws();
    values =
        IntStream.range(0, posterior.terms().size())
            .mapToObj(term -> draws.stream().mapToDouble(draw -> draw[term]).toArray())
            .toList();
    estimates =
        values.stream().map(v -> PosteriorDraws.summary(v, design.sample().level())).toList();
  }

  Fit fit(Workers workers) {
    Coefficients moments = moments();
    LatentParameters mean = model.parameters(moments.values());
    double[] index = design.linearPredictor(mean.beta());
    FitBuilder fit = new FitBuilder(design, posterior.terms(), moments, index);
    IntStream.range(0, estimates.size()).forEach(term -> fit.replace(term, estimates.get(term)));
    if (!model.probit()) {
      ResponseChecks.reportCensored(fit, design, model.rule());
    }
    model.odModel().addNotes(fit);
    notePriors(fit);
    checkThreshold(fit);
    checkConvergence(fit);
    List<Fit.Prediction> predictions =
        !fit.wantsEffects()
            ? List.of()
            : new PosteriorPredictions(model, posterior, workers)
                .report(fit, design.inLast(index), mean.rule());
    Fit built = fit.build(predictions);
    return new Fit(
        built.status(),
        built.message(),
        built.coefficients(),
        built.covariance(),
        built.statistics(),
        built.impacts(),
        built.predictions(),
        PosteriorDraws.ordered(posterior, built.terms()));
  }

  /** The centred draws are a square root of the covariance; a QR factorisation makes it square. */
  private Coefficients moments() {
    double[] means = estimates.stream().mapToDouble(Estimate::value).toArray();
    int count = values.get(0).length;
    OrthonormalBasis span = new OrthonormalBasis(0);
    List<double[]> roots = new ArrayList<>();
    for (int term = 0; term < means.length; term++) {
      Interrupts.check();
      double[] centred = SampleStatistics.centred(values.get(term));
      double[] root = span.add(Vectors.scaled(1 / Math.sqrt(count - 1.0), centred));
      roots.add(Arrays.copyOf(root, means.length));
    }
    return new Coefficients(means, g -> Vectors.combine(roots, g, means.length));
  }

  private void notePriors(FitBuilder fit) {
    List<String> shrunk = new ArrayList<>();
    for (int term = 0; term < design.columns().size(); term++) {
      String name = design.name(term);
      Estimate estimate = estimates.get(term);
      double stdDev = estimate.stdError();
      double shrinkage =
          (Math.abs(estimate.value()) + stdDev) * stdDev / model.ofTerms().get(term).variance();
      if (!model.hasChosenPrior(name) && shrinkage > NOTABLE_SHRINKAGE) {
        shrunk.add(name);
      }
    }
    if (!shrunk.isEmpty()) {
      fit.note(
          "The data say so little about %s that even the default prior pulls towards 0. Drop terms that rest on few rows, or set the prior."
              .formatted(Messages.list(shrunk)));
    }
  }

  private void checkThreshold(FitBuilder fit) {
    if (model.rule().link() != ResponseLink.THRESHOLD) {
      return;
    }
    double most = model.rule().point();
    double[] thresholds = values.get(values.size() - 1);
    fit.statistic("threshold_max", most);
    if (Arrays.stream(thresholds).filter(a -> a > 0.9 * most).count()
        > MAX_SHARE_AT_BOUND * thresholds.length) {
      fit.end(
          Fit.Status.BOUNDARY,
          "The threshold's draws are concentrated at its prior's bound of %s, which therefore shapes the estimates. Raise threshold_max."
              .formatted(Messages.number(most)));
    }
  }

  private void checkConvergence(FitBuilder fit) {
    fit.statistic("chains", Sampling.CHAINS);
    fit.statistic("draws", values.get(0).length);
    fit.statistic("burn_in", run.discarded());
    run.acceptance().forEach((name, rate) -> fit.statistic("acceptance:" + name, rate));
    List<ConvergenceDiagnostics> diagnostics = run.diagnostics();
    List<String> unconverged = new ArrayList<>();
    for (int term = 0; term < diagnostics.size(); term++) {
      String name = posterior.terms().get(term);
      fit.statistic("median:" + name, SampleStatistics.median(values.get(term)));
      fit.statistic("rhat:" + name, diagnostics.get(term).rhat());
      fit.statistic("ess:" + name, diagnostics.get(term).ess());
      if (!diagnostics.get(term).converged()) {
        unconverged.add(name);
      }
    }
    ConvergenceDiagnostics worst =
        diagnostics.stream().reduce(ConvergenceDiagnostics::worse).orElseThrow();
    fit.statistic("max_rhat", worst.rhat());
    fit.statistic("min_ess", worst.ess());
    double error = run.determinantError();
    fit.statistic("log_determinant_error", error);
    if (run.reachedRegionBoundary() || error > MAX_DETERMINANT_ERROR) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The spatial coefficients ranged too widely for the log-determinant to be interpolated"
              + " accurately. Lengthen the burn-in, or drop a lag.");
    }
    if (!unconverged.isEmpty()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          String.format(
              Locale.ROOT,
              "The chains have not converged in %s: R-hat is up to %.3f, where %s is the limit, and"
                  + " the effective sample size down to %.0f, where %.0f is needed. Ask for more"
                  + " draws, or drop terms that rest on few events.",
              Messages.list(unconverged),
              worst.rhat(),
              ConvergenceDiagnostics.MAX_RHAT,
              Math.floor(worst.ess()),
              ConvergenceDiagnostics.MIN_ESS));
    }
  }
}
