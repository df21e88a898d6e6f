package io.spillover.spatial.internal.design;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.effects.Demeaner;
import io.spillover.spatial.internal.effects.Effects;
import io.spillover.spatial.internal.effects.EffectsRank;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.effects.KeptRows;
import io.spillover.spatial.internal.effects.WithinBasis;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Makes the design of a model with fixed effects. It drops the rows that the effects fit exactly,
 * and omits the terms that are then collinear. Absorbed effects are taken out of the columns, which
 * by Frisch, Waugh and Lovell leaves the slopes as they are; dummies stay as columns.
 */
public final class Absorption {
  /** The predictor that gives each row's sum of effects, also for a row that was dropped. */
  public static final String EFFECTS = "fixed_effects";

  private final Sample sample;
  private final boolean counts;
  private final KeptRows kept;
  private final List<Groups> absorbed;
  private final Demeaner demeaner;
  private final List<Term> omitted = new ArrayList<>();
  private int rank = -1;

  private Absorption(Sample sample, Design terms, boolean counts) {
    this.sample = sample;
    this.counts = counts;
    List<Groups> groups =
        sample.fixedEffects().stream().map(effect -> Groups.of(sample, effect)).toList();
    Effects effects = groups.isEmpty() ? effectsOfDummies(terms) : Effects.of(groups);
    kept =
        counts
            ? KeptRows.ofCounts(effects, terms.columns(), terms.response())
            : KeptRows.withoutSingletons(effects);
    if (kept.rows().length == 0) {
      throw new EstimationException(
          "Too few rows: the fixed effects fit every row exactly. %s Widen the window, or drop an effect."
              .formatted(describeDropped()));
    }
    absorbed = groups.stream().map(all -> all.select(kept.rows())).toList();
    demeaner = new Demeaner(effects.select(kept.rows()));
  }

  /** For least squares. The response, too, is net of absorbed effects. */
  public static Design ofLinear(Sample sample, int otherParameters) {
    return design(sample, false, otherParameters, Design.Option.ROBUST_ERRORS);
  }

  /** For a model of counts with a log link. */
  public static Design ofCounts(Sample sample, int otherParameters) {
    return design(sample, true, otherParameters, Design.Option.values());
  }

  private static Design design(
      Sample sample, boolean counts, int otherParameters, Design.Option... supported) {
    boolean absorbs = !sample.fixedEffects().isEmpty();
    if (!absorbs && sample.dummies().isEmpty()) {
      return new Design(sample, otherParameters, supported);
    }
    if (absorbs && !sample.dummies().isEmpty()) {
      throw new EstimationException(
          "The model has both dummies and absorbed effects. Absorb them all.");
    }
    List<Term> terms =
        sample.terms().stream().filter(term -> !(absorbs && term.factors().isEmpty())).toList();
    if (terms.isEmpty()) {
      throw new EstimationException(
          "The fixed effects absorb the intercept, which leaves no term. Add one.");
    }
    Design all = new Design(termsAlone(sample.withTerms(terms)), otherParameters, supported);
    if (counts) {
      all.requireCounts();
    }
    all.requireVaryingResponse();
    Absorption absorption = new Absorption(sample, all, counts);
    if (!absorbs && absorption.kept.dropped() == 0) {
      return new Design(sample, otherParameters, supported);
    }
    return absorption.reduce(all, otherParameters, supported);
  }

  /** The sample without its effects of either kind. */
  public static Sample termsAlone(Sample sample) {
    return sample.withFixedEffects(List.of()).withDummies(Set.of());
  }

  /** A dyad has the dummies of both its members. The constant lies in the span of any dummies. */
  private Effects effectsOfDummies(Design terms) {
    Groups first =
        sample.dummies().contains(Sample.Dummy.PERIOD)
            ? Groups.of(sample, Grouping.PERIOD)
            : new Groups(1, new int[terms.rows()]);
    if (!sample.dummies().contains(Sample.Dummy.UNIT)) {
      return Effects.of(List.of(first));
    }
    Groups sources = Groups.members(sample, true);
    return sample.slices().stream().anyMatch(slice -> slice.rows().dyadic())
        ? Effects.of(List.of(first)).and(List.of(sources, Groups.members(sample, false)))
        : Effects.of(List.of(first, sources));
  }

  private Design reduce(Design all, int otherParameters, Design.Option... supported) {
    WithinBasis basis = new WithinBasis(demeaner);
    List<Term> terms = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < all.columns().size(); j++) {
      Term term = all.sample().terms().get(j);
      double[] column = all.columns().get(j);
      double[] reduced = absorbs() ? within(column) : kept.select(column);
      if (term.factors().isEmpty() || basis.add(reduced.clone())) {
        terms.add(term);
        columns.add(reduced);
      } else {
        omitted.add(term);
      }
    }
    if (terms.isEmpty()) {
      throw new EstimationException(
          "%s %s Add a term that varies within the effects' groups, or drop an effect."
              .formatted(describeDropped(), describeOmitted())
              .strip());
    }
    Sample left = sample.withTerms(terms);
    Design whole = omitted.isEmpty() ? all : new Design(termsAlone(left), 0, supported);
    if (!absorbs()) {
      addDummies(left, whole, columns);
    }
    requireRows(columns.size() + otherParameters);
    double[] response = counts ? kept.select(whole.response()) : within(whole.response());
    return new Design(left, whole, this, response, columns);
  }

  /** Without separated rows, a set of dummies may no longer be connected with the rest. */
  private void addDummies(Sample left, Design whole, List<double[]> columns) {
    OrthonormalBasis span = new OrthonormalBasis(Collinearity.TOLERANCE);
    columns.forEach(span::add);
    Dummies.of(left, whole.rows(), kept.rows())
        .forEach(
            (name, dummy) -> {
              if (span.addIfIndependent(kept.select(dummy))) {
                whole.addDummy(name, dummy);
                columns.add(kept.select(dummy));
              }
            });
  }

  private void requireRows(int parameters) {
    int rows = kept.rows().length;
    if (rows <= parameters + demeaner.effects().levels() && rows <= parameters + rank()) {
      throw new EstimationException(
          "Too few rows: %s for %s, with the fixed effects. Widen the window, or drop terms or effects. %s"
              .formatted(
                  Messages.count(rows, "row"),
                  Messages.count(parameters + rank(), "parameter"),
                  describeDropped())
              .strip());
    }
  }

  /** A column of all rows in the kept ones, net of absorbed effects; exactly 0 if they give it. */
  double[] within(double[] column) {
    double[] x = kept.select(column);
    // A count model weighs the rows by their means, and so demeans its columns again.
    double tolerance = counts ? 1e-7 : Demeaner.TIGHT;
    return !absorbs() || new WithinBasis(demeaner).reduce(x, tolerance) > 0
        ? x
        : new double[x.length];
  }

  /** The index at which a dropped row is fitted exactly. */
  double limitIndex(double response) {
    return counts ? Math.log(response) : response;
  }

  public boolean isOfCounts() {
    return counts;
  }

  private boolean absorbs() {
    return !absorbed.isEmpty();
  }

  public KeptRows kept() {
    return kept;
  }

  /** The groups of the kept rows, for each absorbed effect. */
  public List<Groups> absorbed() {
    return absorbed;
  }

  public Demeaner demeaner() {
    return demeaner;
  }

  /** The terms that the effects and earlier terms explain. */
  public List<Term> omitted() {
    return omitted;
  }

  int rank() {
    if (rank < 0) {
      rank = EffectsRank.of(absorbed);
    }
    return rank;
  }

  /** A sentence, or nothing. */
  public String describeDropped() {
    List<String> reasons = new ArrayList<>();
    if (kept.singletons() > 0) {
      reasons.add(kept.singletons() + " alone in a group");
    }
    if (kept.inZeroGroups() > 0) {
      reasons.add(kept.inZeroGroups() + " in groups whose response is always 0");
    }
    if (kept.separated() > 0) {
      reasons.add(Messages.count(kept.separated(), "separated zero"));
    }
    return reasons.isEmpty()
        ? ""
        : "Dropped %s that the model fits exactly whatever its slopes: %s."
            .formatted(Messages.count(kept.dropped(), "row"), Messages.list(reasons));
  }

  /** A sentence, or nothing. */
  public String describeOmitted() {
    return omitted.isEmpty()
        ? ""
        : "Omitted as collinear with the fixed effects and earlier terms%s: %s."
            .formatted(
                kept.dropped() > 0 ? ", in the rows that are left" : "",
                Messages.list(omitted.stream().map(Term::name).toList()));
  }
}
