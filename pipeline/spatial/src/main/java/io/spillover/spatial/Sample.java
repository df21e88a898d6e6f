package io.spillover.spatial;

import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * What an estimator is given. Coefficients pool all slices; impacts and predictions are those of
 * the last. Each {@code with} method returns a changed copy.
 */
public final class Sample {
  private final String response;
  private final double level;
  private final long seed;
  private final Choices choices;

  /** A kind of fixed effect. Its coefficients come after all others, periods before units. */
  public enum Dummy {
    /** Named as in {@code period[1990]}. */
    PERIOD,
    /** Named as in {@code unit[FRN]}. */
    UNIT
  }

  /** Which rows' errors may be correlated. Clusters are matched by id across the slices. */
  public enum Errors {
    /** The estimator's own errors. */
    DEFAULT,
    /** None, but each row has its own variance. */
    ROBUST,
    /** Those of one unit; for unit rows. */
    BY_UNIT,
    /** Those of dyads with one source. */
    BY_SOURCE,
    /** Those of dyads with one target. */
    BY_TARGET,
    /** Those of one pair of units, in either direction. */
    BY_DYAD,
    /** Those of dyads that share a unit, in either role. */
    BY_MEMBER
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
  private static final class Choices {
    private List<Term> terms = List.of();
    private List<Slice> slices = List.of();
    private Set<String> endogenous = Set.of();
    private List<Term> instruments = List.of();
    private Set<Dummy> dummies = Set.of();
    private boolean limitedPredictor = true;
    private Errors errors = Errors.DEFAULT;
    private boolean coefficientsOnly;

    Choices changed(Consumer<Choices> change) {
      Choices copy = new Choices();
      copy.terms = terms;
      copy.slices = slices;
      copy.endogenous = endogenous;
      copy.instruments = instruments;
      copy.dummies = dummies;
      copy.limitedPredictor = limitedPredictor;
      copy.errors = errors;
      copy.coefficientsOnly = coefficientsOnly;
      change.accept(copy);
      return copy;
    }
  }

  /**
   * A sample without endogenous terms or dummies, with the estimator's own errors.
   *
   * @param response the response's name, for messages and to recognise W(response)
   * @param level the coverage of intervals, such as 0.95
   * @param seed the source of every random draw
   */
  public Sample(String response, List<Term> terms, List<Slice> slices, double level, long seed) {
    this(
        response,
        level,
        seed,
        new Choices()
            .changed(
                c -> {
                  c.terms = List.copyOf(terms);
                  c.slices = List.copyOf(slices);
                }));
  }

  private Sample(String response, double level, long seed, Choices choices) {
    if (choices.slices.isEmpty() || choices.terms.isEmpty()) {
      throw new IllegalArgumentException("a sample needs at least one term and one slice");
    }
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level is " + level + "; give one between 0 and 1");
    }
    List<String> names = choices.terms.stream().map(Term::name).toList();
    for (String name : choices.endogenous.stream().sorted().toList()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            name + " is marked endogenous, but the terms are " + Messages.list(names));
      }
    }
    this.response = response;
    this.level = level;
    this.seed = seed;
    this.choices = choices;
  }

  /**
   * Marks terms that instrumental-variable estimators must instrument; others ignore this.
   *
   * @param excluded instruments that are not in the model, whose regressors are in the slices
   */
  public Sample withEndogenous(Set<String> names, List<Term> excluded) {
    return with(
        c -> {
          c.endogenous = Set.copyOf(names);
          c.instruments = List.copyOf(excluded);
        });
  }

  public Sample withDummies(Set<Dummy> kinds) {
    return with(c -> c.dummies = Set.copyOf(kinds));
  }

  /** Whether SARAR models give the predictor {@code limited}, which takes most of their time. */
  public Sample withLimitedPredictor(boolean wanted) {
    return with(c -> c.limitedPredictor = wanted);
  }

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
    return with(
        c -> {
          c.terms = terms().stream().filter(other -> !other.equals(term)).toList();
          c.endogenous =
              endogenous().stream()
                  .filter(name -> !name.equals(term.name()))
                  .collect(Collectors.toUnmodifiableSet());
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

  public String response() {
    return response;
  }

  public List<Term> terms() {
    return choices.terms;
  }

  public List<Slice> slices() {
    return choices.slices;
  }

  /** The slice that impacts, predictions and scenarios describe. */
  public Slice lastSlice() {
    return slices().get(slices().size() - 1);
  }

  public double level() {
    return level;
  }

  public long seed() {
    return seed;
  }

  public Set<String> endogenous() {
    return choices.endogenous;
  }

  public List<Term> instruments() {
    return choices.instruments;
  }

  public Set<Dummy> dummies() {
    return choices.dummies;
  }

  public boolean limitedPredictor() {
    return choices.limitedPredictor;
  }

  public Errors errors() {
    return choices.errors;
  }

  public boolean coefficientsOnly() {
    return choices.coefficientsOnly;
  }

  private Sample with(Consumer<Choices> change) {
    return new Sample(response, level, seed, choices.changed(change));
  }
}
