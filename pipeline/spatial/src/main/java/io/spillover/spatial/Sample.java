package io.spillover.spatial;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What an estimator is given. Coefficients pool all slices; impacts and predictions are those of
 * the last.
 *
 * @param response the response's name, for messages and to recognise W(response)
 * @param level the coverage of intervals, such as 0.95
 * @param seed the source of every random draw
 * @param endogenous the names of the terms that instrumental-variable estimators must instrument;
 *     other estimators ignore this and {@code instruments}
 * @param instruments columns that are not in the model, whose regressors are in the slices
 * @param limitedPredictor whether SARAR models give {@code limited}, which takes most of their time
 * @param errors how the covariance of the coefficients is estimated
 * @param coefficientsOnly whether to skip impacts, predictions and tests of the residuals
 */
public record Sample(
    String response,
    List<Term> terms,
    List<Slice> slices,
    double level,
    long seed,
    Set<String> endogenous,
    List<Term> instruments,
    Set<Dummy> dummies,
    boolean limitedPredictor,
    Errors errors,
    boolean coefficientsOnly) {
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

  public Sample {
    terms = List.copyOf(terms);
    slices = List.copyOf(slices);
    endogenous = Set.copyOf(endogenous);
    instruments = List.copyOf(instruments);
    dummies = Set.copyOf(dummies);
    if (slices.isEmpty() || terms.isEmpty()) {
      throw new IllegalArgumentException("a sample needs at least one term and one slice");
    }
    if (!(level > 0 && level < 1)) {
      throw new IllegalArgumentException("level is " + level + "; give one between 0 and 1");
    }
    List<String> names = terms.stream().map(Term::name).toList();
    for (String name : endogenous.stream().sorted().toList()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            name + " is marked endogenous, but the terms are " + Wording.list(names));
      }
    }
  }

  /** A sample without endogenous terms or dummies. */
  public Sample(String response, List<Term> terms, List<Slice> slices, double level, long seed) {
    this(
        response,
        terms,
        slices,
        level,
        seed,
        Set.of(),
        List.of(),
        Set.of(),
        true,
        Errors.DEFAULT,
        false);
  }

  /** This sample with the named terms endogenous, and with excluded instruments for them. */
  public Sample withEndogenous(Set<String> names, List<Term> excluded) {
    return new Sample(
        response,
        terms,
        slices,
        level,
        seed,
        names,
        excluded,
        dummies,
        limitedPredictor,
        errors,
        coefficientsOnly);
  }

  public Sample withDummies(Set<Dummy> kinds) {
    return new Sample(
        response,
        terms,
        slices,
        level,
        seed,
        endogenous,
        instruments,
        kinds,
        limitedPredictor,
        errors,
        coefficientsOnly);
  }

  public Sample withLimitedPredictor(boolean wanted) {
    return new Sample(
        response,
        terms,
        slices,
        level,
        seed,
        endogenous,
        instruments,
        dummies,
        wanted,
        errors,
        coefficientsOnly);
  }

  public Sample withErrors(Errors kind) {
    return new Sample(
        response,
        terms,
        slices,
        level,
        seed,
        endogenous,
        instruments,
        dummies,
        limitedPredictor,
        kind,
        coefficientsOnly);
  }

  public Sample withCoefficientsOnly(boolean only) {
    return new Sample(
        response,
        terms,
        slices,
        level,
        seed,
        endogenous,
        instruments,
        dummies,
        limitedPredictor,
        errors,
        only);
  }

  /** This sample with another last slice, as the baseline of a {@link Scenario}. */
  public Sample withLastSlice(Slice last) {
    List<Slice> replaced = new ArrayList<>(slices);
    replaced.set(slices.size() - 1, last);
    return new Sample(
        response,
        terms,
        replaced,
        level,
        seed,
        endogenous,
        instruments,
        dummies,
        limitedPredictor,
        errors,
        coefficientsOnly);
  }

  Sample without(Term term) {
    return new Sample(
        response,
        terms.stream().filter(other -> !other.equals(term)).toList(),
        slices,
        level,
        seed,
        Set.copyOf(endogenous.stream().filter(name -> !name.equals(term.name())).toList()),
        instruments,
        dummies,
        limitedPredictor,
        errors,
        coefficientsOnly);
  }
}
