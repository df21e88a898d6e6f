package io.spillover.spatial;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The input of an {@link Estimator}: the terms of a model, and one {@link Slice} of data for each
 * period. The coefficients pool all slices; impacts and predictions are those of the last. Each
 * {@code with} method returns a changed copy.
 */
public final class Sample {
  private final String response;
  private final double level;
  private final long seed;
  private final Options options;

  /** A kind of fixed effect. Its coefficients come after all others, periods before units. */
  public enum Dummy {
    /** Named as in {@code period[1990]}. */
    PERIOD,
    /** Named as in {@code unit[FRN]}. */
    UNIT
  }

  /**
   * The kind of standard errors, by which rows' disturbances may be correlated. Clusters are
   * matched by id across the slices.
   */
  public enum Errors {
    /** The estimator's default standard errors. */
    DEFAULT,
    /** Heteroskedasticity-robust standard errors. */
    ROBUST,
    /** Clustered by unit, for rows that are units. */
    BY_UNIT,
    /** Clustered by the source of each dyad. */
    BY_SOURCE,
    /** Clustered by the target of each dyad. */
    BY_TARGET,
    /** Clustered by pair of units, in either direction. */
    BY_DYAD,
    /** Dyadic clustering: dyads that share a unit, in either role, may be correlated. */
    BY_MEMBER,
    /** Clustered by the groupings of {@link #withClusters}. */
    BY_GROUPS,
    /** Conley's, with the settings of {@link #withConley}. */
    CONLEY
  }

  /**
   * A sample as the numbers of a regression, with the rows of its slices stacked in order.
   *
   * @param names the name of each column: the terms, then any fixed effects
   * @param columns the columns of X, with products formed and W·x computed within each slice
   * @param response y
   * @param offset the log of each row's exposure; 0 if the slices have none
   */
  public record DesignMatrix(
      List<String> names, List<double[]> columns, double[] response, double[] offset) {}

  /** Changed only before the sample that holds it is made. */
  private static final class Options {
    private List<Term> terms = List.of();
    private List<Slice> slices = List.of();
    private Set<String> endogenous = Set.of();
    private List<Term> instruments = List.of();
    private Set<Dummy> dummies = Set.of();
    private boolean limitedPredictor = true;
    private Errors errors = Errors.DEFAULT;
    private boolean coefficientsOnly;
    private Set<String> earlierResponses = Set.of();
    private List<Grouping> fixedEffects = List.of();
    private List<Grouping> clusters = List.of();
    private @Nullable Conley conley;

    Options changed(Consumer<Options> change) {
      Options copy = new Options();
      copy.terms = terms;
      copy.slices = slices;
      copy.endogenous = endogenous;
      copy.instruments = instruments;
      copy.dummies = dummies;
      copy.limitedPredictor = limitedPredictor;
      copy.errors = errors;
      copy.coefficientsOnly = coefficientsOnly;
      copy.earlierResponses = earlierResponses;
      copy.fixedEffects = fixedEffects;
      copy.clusters = clusters;
      copy.conley = conley;
      change.accept(copy);
      return copy;
    }
  }

  /**
   * A sample without endogenous terms or fixed effects, with the estimator's default standard
   * errors.
   *
   * @param response the response's name, for messages and to recognise W(response)
   * @param terms the columns of the design matrix; include {@link Term#INTERCEPT} for an intercept
   * @param slices the periods, oldest first
   * @param level the confidence level, such as 0.95
   * @param seed the seed of every random draw
   * @throws IllegalArgumentException if there is no term or no slice, or the level is not between 0
   *     and 1
   */
  public Sample(String response, List<Term> terms, List<Slice> slices, double level, long seed) {
    this(
        response,
        level,
        seed,
        new Options()
            .changed(
                c -> {
                  c.terms = List.copyOf(terms);
                  c.slices = List.copyOf(slices);
                }));
  }

  private Sample(String response, double level, long seed, Options options) {
    if (options.slices.isEmpty() || options.terms.isEmpty()) {
      throw new IllegalArgumentException("a sample needs at least one term and one slice");
    }
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level is " + level + "; give one between 0 and 1");
    }
    List<String> names = options.terms.stream().map(Term::name).toList();
    for (String name : options.endogenous.stream().sorted().toList()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            name + " is marked endogenous, but the terms are " + Messages.list(names));
      }
    }
    this.response = response;
    this.level = level;
    this.seed = seed;
    this.options = options;
  }

  /**
   * Marks terms that instrumental-variable estimators must instrument; others ignore this.
   *
   * @param names the names of the endogenous terms
   * @param excluded instruments that are not in the model, whose regressors are in the slices
   * @throws IllegalArgumentException if a name is not that of a term
   */
  public Sample withEndogenous(Set<String> names, List<Term> excluded) {
    return with(
        c -> {
          c.endogenous = Set.copyOf(names);
          c.instruments = List.copyOf(excluded);
        });
  }

  /** Adds period or unit fixed effects, which are estimated as dummy variables. */
  public Sample withDummies(Set<Dummy> kinds) {
    return with(c -> c.dummies = Set.copyOf(kinds));
  }

  /**
   * Adds fixed effects that are absorbed: they replace the intercept, and have no coefficients in
   * the fit. An estimator that cannot absorb them gives a {@code FAILED} fit.
   */
  public Sample withFixedEffects(List<Grouping> effects) {
    return with(c -> c.fixedEffects = List.copyOf(effects));
  }

  /**
   * Asks for standard errors that are clustered in one way, or in two.
   *
   * @throws IllegalArgumentException unless there are one or two groupings
   */
  public Sample withClusters(List<Grouping> groupings) {
    if (groupings.isEmpty() || groupings.size() > 2) {
      throw new IllegalArgumentException(groupings.size() + " groupings; cluster by one or two");
    }
    return withErrors(Errors.BY_GROUPS).with(c -> c.clusters = List.copyOf(groupings));
  }

  /** Asks for Conley's standard errors. */
  public Sample withConley(Conley settings) {
    return withErrors(Errors.CONLEY).with(c -> c.conley = settings);
  }

  /**
   * Names the variables that are the response in earlier periods. SARAR models then also give the
   * impacts of a lasting change in each other variable, as those of {@code long_run:VARIABLE}.
   */
  public Sample withEarlierResponses(Set<String> variables) {
    return with(c -> c.earlierResponses = Set.copyOf(variables));
  }

  /** Whether SARAR models give the predictor {@code limited}, which takes most of their time. */
  public Sample withLimitedPredictor(boolean wanted) {
    return with(c -> c.limitedPredictor = wanted);
  }

  /**
   * Asks for robust or clustered standard errors. An estimator that lacks them gives a {@code
   * FAILED} fit.
   */
  public Sample withErrors(Errors kind) {
    return with(c -> c.errors = kind);
  }

  /** Whether to skip impacts, predictions and tests of the residuals. */
  public Sample withCoefficientsOnly(boolean only) {
    return with(c -> c.coefficientsOnly = only);
  }

  /** Replaces the last slice, as for the baseline of a {@link Scenario}. */
  public Sample withLastSlice(Slice last) {
    List<Slice> replaced = new ArrayList<>(slices());
    replaced.set(replaced.size() - 1, last);
    return with(c -> c.slices = List.copyOf(replaced));
  }

  Sample without(Term term) {
    return withTerms(terms().stream().filter(other -> !other.equals(term)).toList());
  }

  /**
   * Replaces the terms. Those that stay are endogenous if they were.
   *
   * @throws IllegalArgumentException if there is no term
   */
  public Sample withTerms(List<Term> terms) {
    Set<String> endogenous = new HashSet<>(endogenous());
    endogenous.retainAll(terms.stream().map(Term::name).toList());
    return with(
        c -> {
          c.terms = List.copyOf(terms);
          c.endogenous = Set.copyOf(endogenous);
        });
  }

  /**
   * Builds the design matrix that the library's estimators use, for an estimator that you write
   * yourself. The columns are not checked for collinearity.
   *
   * @throws IllegalArgumentException if there are no more rows than columns, a slice lacks the
   *     values or weights that a term needs, a term overflows, only some slices have an exposure,
   *     or there are too many fixed effects
   */
  public DesignMatrix designMatrix() {
    Design design =
        EstimationException.asIllegalArgument(() -> new Design(this, 0, Design.Option.values()));
    return new DesignMatrix(
        List.copyOf(design.names()),
        List.copyOf(design.columns()),
        design.response(),
        design.offset());
  }

  /** The name of the response. */
  public String response() {
    return response;
  }

  /** The terms of the model, without any fixed effects. */
  public List<Term> terms() {
    return options.terms;
  }

  /** The data of each period, oldest first. */
  public List<Slice> slices() {
    return options.slices;
  }

  /** The slice that impacts, predictions and scenarios describe. */
  public Slice lastSlice() {
    return slices().get(slices().size() - 1);
  }

  /** The confidence level, such as 0.95. */
  public double level() {
    return level;
  }

  /** The seed of every random draw. */
  public long seed() {
    return seed;
  }

  /** The names of the terms that {@link #withEndogenous} marked. */
  public Set<String> endogenous() {
    return options.endogenous;
  }

  /** The excluded instruments that {@link #withEndogenous} gave. */
  public List<Term> instruments() {
    return options.instruments;
  }

  /** The kinds of fixed effects in the model. */
  public Set<Dummy> dummies() {
    return options.dummies;
  }

  /** The effects that {@link #withFixedEffects} gave. */
  public List<Grouping> fixedEffects() {
    return options.fixedEffects;
  }

  /** The groupings that {@link #withClusters} gave. */
  public List<Grouping> clusters() {
    return options.clusters;
  }

  /** The settings that {@link #withConley} gave, if any. */
  public @Nullable Conley conley() {
    return options.conley;
  }

  /** The variables that {@link #withEarlierResponses} named. */
  public Set<String> earlierResponses() {
    return options.earlierResponses;
  }

  /** See {@link #withLimitedPredictor}; true by default. */
  public boolean limitedPredictor() {
    return options.limitedPredictor;
  }

  /** The kind of standard errors that is asked for. */
  public Errors errors() {
    return options.errors;
  }

  /** See {@link #withCoefficientsOnly}; false by default. */
  public boolean coefficientsOnly() {
    return options.coefficientsOnly;
  }

  private Sample with(Consumer<Options> change) {
    return new Sample(response, level, seed, options.changed(change));
  }
}
