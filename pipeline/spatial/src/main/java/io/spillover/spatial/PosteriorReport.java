package io.spillover.spatial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Turns a finished run into a fit, and says whether it can be relied on. */
final class PosteriorReport {
  /** In posterior deviations; see {@link LocalDeterminant#error}. */
  private static final double MAX_DETERMINANT_ERROR = 0.1;

  /** A threshold is piled up if this share of its draws lie in the top tenth of its range. */
  private static final double PILED = 0.05;

  /** A vague prior that moves a coefficient by this many deviations is pointed out. */
  private static final double NOTABLE_PULL = 0.2;

  private final LatentModel model;
  private final Design design;
  private final ChainRun run;
  private final Posterior posterior;
  private final List<double[]> values;
  private final List<Estimate> estimates;

  PosteriorReport(LatentModel model, ChainRun run, Posterior posterior) {
    this.model = model;
    this.run = run;
    this.posterior = posterior;
    design = model.flows().design();
    List<double[]> draws = posterior.draws();
    values =
        IntStream.range(0, posterior.terms().size())
            .mapToObj(term -> draws.stream().mapToDouble(draw -> draw[term]).toArray())
            .toList();
    estimates = values.stream().map(v -> Posterior.summary(v, design.sample().level())).toList();
  }

  Fit fit(Workers workers) {
    Coefficients moments = moments();
    Parameters mean = model.parameters(moments.values());
    double[] index = Vectors.combine(design.columns(), mean.beta(), design.rows());
    FitBuilder fit =
        new FitBuilder(
            design, posterior.terms(), moments, index, Inference.normal(design.sample().level()));
    IntStream.range(0, estimates.size()).forEach(term -> fit.replace(term, estimates.get(term)));
    if (!model.probit()) {
      ResponseChecks.reportCensored(fit, design, model.rule());
    }
    model.flows().addNotes(fit);
    notePriors(fit);
    judgeThreshold(fit);
    judgeRun(fit);
    List<Fit.Prediction> predictions =
        !fit.wantsEffects()
            ? List.of()
            : new PosteriorRows(model, posterior, workers)
                .report(fit, design.inLast(index), mean.rule());
    Fit built = fit.build(predictions);
    return built.withPosterior(posterior.ordered(built.terms()));
  }

  /** The centred draws are a root of the covariance; a QR factorisation makes it square. */
  private Coefficients moments() {
    double[] means = estimates.stream().mapToDouble(Estimate::value).toArray();
    int count = values.get(0).length;
    Span span = new Span(0);
    List<double[]> roots = new ArrayList<>();
    for (int term = 0; term < means.length; term++) {
      Interrupts.check();
      double[] centred = Summaries.centred(values.get(term));
      double[] root = span.add(Vectors.scaled(1 / Math.sqrt(count - 1.0), centred));
      roots.add(Arrays.copyOf(root, means.length));
    }
    return new Coefficients(means, g -> Vectors.combine(roots, g, means.length));
  }

  private void notePriors(FitBuilder fit) {
    List<String> pulled = new ArrayList<>();
    for (int term = 0; term < design.columns().size(); term++) {
      String name = design.name(term);
      Estimate estimate = estimates.get(term);
      double deviation = estimate.stdError();
      double pull =
          (Math.abs(estimate.value()) + deviation)
              * deviation
              / model.priors().of(name, model.rule().link()).variance();
      if (!model.priors().chosen(name) && pull > NOTABLE_PULL) {
        pulled.add(name);
      }
    }
    if (!pulled.isEmpty()) {
      fit.note(
          "The default prior is not vague on the scale of %s, and pulls towards 0. Rescale the variables, or set the prior."
              .formatted(Wording.list(pulled)));
    }
  }

  private void judgeThreshold(FitBuilder fit) {
    if (model.rule().link() != Link.THRESHOLD) {
      return;
    }
    double most = model.rule().point();
    double[] thresholds = values.get(values.size() - 1);
    fit.statistic("threshold_max", most);
    if (Arrays.stream(thresholds).filter(a -> a > 0.9 * most).count() > PILED * thresholds.length) {
      fit.end(
          Fit.Status.BOUNDARY,
          "The threshold is piled against its prior's bound of %s, which therefore shapes the estimates. Raise threshold_max."
              .formatted(Wording.number(most)));
    }
  }

  private void judgeRun(FitBuilder fit) {
    fit.statistic("chains", Sampling.CHAINS);
    fit.statistic("draws", values.get(0).length);
    fit.statistic("burn_in", run.discarded());
    run.acceptance().forEach((name, rate) -> fit.statistic("acceptance:" + name, rate));
    List<Mixing> mixing = run.mixing();
    List<String> unmixed = new ArrayList<>();
    for (int term = 0; term < mixing.size(); term++) {
      String name = posterior.terms().get(term);
      fit.statistic("median:" + name, Summaries.median(values.get(term)));
      fit.statistic("rhat:" + name, mixing.get(term).rhat());
      fit.statistic("ess:" + name, mixing.get(term).ess());
      if (!mixing.get(term).mixed()) {
        unmixed.add(name);
      }
    }
    Mixing worst = mixing.stream().reduce(Mixing::worse).orElseThrow();
    fit.statistic("max_rhat", worst.rhat());
    fit.statistic("min_ess", worst.ess());
    double error = run.determinantError();
    fit.statistic("log_determinant_error", error);
    if (run.hemmedIn() || error > MAX_DETERMINANT_ERROR) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          "The spatial coefficients wandered too far for the log-determinant to be followed"
              + " accurately. Lengthen the burn-in, or drop a lag.");
    }
    if (!unmixed.isEmpty()) {
      fit.end(
          Fit.Status.NOT_CONVERGED,
          String.format(
              Locale.ROOT,
              "The chains have not mixed in %s: R-hat is up to %.3f, where %s is the limit, and the"
                  + " effective size down to %.0f, where %.0f is needed. Ask for more draws, or"
                  + " drop terms that rest on few events.",
              Wording.list(unmixed),
              worst.rhat(),
              Mixing.MAX_RHAT,
              Math.floor(worst.ess()),
              Mixing.MIN_ESS));
    }
  }
}
