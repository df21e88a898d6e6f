package io.spillover.spatial;

import io.spillover.spatial.internal.lags.LagOperator;
import java.util.List;

/**
 * A spatial lag in the sense of Neumayer and Plümper (2010): for dyad (i, j), Σ ω·y_km over the
 * dyads (k, m) that the form admits, divided by Σ ω over the same terms if standardised. A missing
 * y leaves both sums.
 */
public record SpatialLag(
    Form form,
    Link link,
    boolean standardize,
    Exclusion exclusion,
    Pairing pairing,
    Isolates isolates) {

  /** Whose values enter a cell's lag. */
  public enum Form {
    /** The other units'. */
    MONADIC,
    /** Those of other sources, towards any target. */
    AGGREGATE_SOURCE,
    /** Those of other targets, from any source. */
    AGGREGATE_TARGET,
    /** Those of other sources, towards the same target. */
    SPECIFIC_SOURCE,
    /** Those of other targets, from the same source. */
    SPECIFIC_TARGET,
    /** Those of all other ordered pairs. */
    DIRECTED_DYAD,
    /** Those of all other unordered pairs. */
    UNDIRECTED_DYAD;

    /** The links that this form admits, its default first. */
    public List<Link> links() {
      return switch (this) {
        case MONADIC, AGGREGATE_SOURCE, SPECIFIC_SOURCE -> List.of(Link.IK, Link.KI);
        case AGGREGATE_TARGET, SPECIFIC_TARGET -> List.of(Link.JM, Link.MJ);
        case DIRECTED_DYAD, UNDIRECTED_DYAD -> List.of(Link.values());
      };
    }
  }

  /** The cells of the weights that make ω, the weight of dyad (k, m) for dyad (i, j). */
  public enum Link {
    IK,
    KI,
    JM,
    MJ,
    IK_PLUS_JM,
    KI_PLUS_MJ,
    IK_TIMES_JM,
    KI_TIMES_MJ
  }

  /** The dyads left out beside the cell's own. */
  public enum Exclusion {
    NONE,
    /** Every dyad that holds i or j. */
    BOTH_UNITS,
    /** Every dyad with source i or target j. */
    SAME_ROLE
  }

  /** How an undirected pair enters the sum. */
  public enum Pairing {
    /** As (k, m) and as (m, k). */
    BOTH,
    /** Once, with k before m. */
    SORTED
  }

  /** What a cell gets when no weight falls on an observed value. */
  public enum Isolates {
    ZERO,
    MISSING
  }

  /**
   * Checks that the options go together.
   *
   * @throws IllegalArgumentException if the form does not admit the link, exclusion or pairing
   */
  public SpatialLag {
    if (!form.links().contains(link)) {
      throw new IllegalArgumentException(
          "form " + form + " has no link " + link + "; choose one of " + form.links());
    }
    if (exclusion != Exclusion.NONE && (form == Form.MONADIC || LagOperator.isSpecific(form))) {
      throw new IllegalArgumentException(
          "form " + form + " cannot be exclusive; drop that option or choose a dyad form");
    }
    if (pairing != Pairing.BOTH && form != Form.UNDIRECTED_DYAD) {
      throw new IllegalArgumentException(
          "form " + form + " has no pairing; drop that option or choose the undirected form");
    }
  }

  /**
   * Lags the values. NaN is missing, and so is an infinite value or result.
   *
   * @param raw the weights among n units in id order, not normalised
   * @param values one per unit for the monadic form; else n×n, at source·n + target, with the
   *     diagonal ignored, and symmetric for the undirected form
   * @return laid out as {@code values}, with NaN on the diagonal; the undirected form gives each
   *     pair the lag that has its first unit as source
   */
  public double[] apply(Weights raw, double[] values) {
    return LagOperator.apply(this, raw, values);
  }
}
