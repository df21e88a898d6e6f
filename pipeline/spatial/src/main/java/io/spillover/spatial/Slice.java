package io.spillover.spatial;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One period's complete rows: the response, each regressor's values, and the weights. */
public final class Slice {
  private final String period;
  private final Rows rows;
  private final double[] response;
  private final Map<Regressor, double[]> values;
  private final @Nullable Weights weights;
  private final Map<String, Weights> lagWeights;
  private final @Nullable Weights errorWeights;
  private final double @Nullable [] logExposure;
  private final Map<Regressor, Map<String, Jacobian>> derivatives;
  private final Map<String, Jacobian> exposureDerivatives;

  private Slice(Builder builder) {
    period = builder.period;
    rows = builder.rows;
    response = builder.response;
    values = Map.copyOf(builder.values);
    weights = builder.weights;
    lagWeights = builder.lagWeights;
    errorWeights = builder.errorWeights;
    logExposure = builder.logExposure;
    derivatives = Map.copyOf(builder.derivatives);
    exposureDerivatives = builder.exposureDerivatives;
  }

  /**
   * Starts a slice. Leave out rows with missing values first.
   *
   * @param period the label of the period
   * @param rows the units or dyads that the values belong to
   * @param response the response of each row
   * @throws IllegalArgumentException unless there is one finite response for each row
   */
  public static Builder builder(String period, Rows rows, double[] response) {
    return new Builder(period, rows, response);
  }

  /** A builder that starts as this slice, from which to make a scenario's changed copy. */
  public Builder toBuilder() {
    Builder builder = new Builder(period, rows, response);
    builder.values.putAll(values);
    builder.weights = weights;
    builder.lagWeights = lagWeights;
    builder.errorWeights = errorWeights;
    builder.logExposure = logExposure;
    builder.derivatives.putAll(derivatives);
    builder.exposureDerivatives = exposureDerivatives;
    return builder;
  }

  /** The units or dyads that the values belong to. */
  public Rows rows() {
    return rows;
  }

  /** The label of the period, as messages and period fixed effects name it. */
  public String period() {
    return period;
  }

  /** The response, with one value for each row. */
  public double[] response() {
    return response;
  }

  /**
   * A regressor's values as they were given: for {@code NEIGHBOURS}, x and not yet W·x. {@link
   * Sample#designMatrix} has the columns as they enter a model.
   *
   * @throws IllegalArgumentException if the slice has no values of the regressor
   */
  public double[] values(Regressor regressor) {
    double[] column = values.get(regressor);
    if (column == null) {
      throw new IllegalArgumentException(
          "period " + period + " has no values of " + regressor + "; add them to its slice");
    }
    return column;
  }

  /** W, normalised, if the model has it. */
  public @Nullable Weights weights() {
    return weights;
  }

  /** See {@link Builder#lagWeights}; empty if the slice has one W, or none. */
  public Map<String, Weights> lagWeights() {
    return lagWeights;
  }

  /** M, normalised, if the model has it. */
  public @Nullable Weights errorWeights() {
    return errorWeights;
  }

  /** Whether the rows have an exposure, which only a count model can use. */
  public boolean hasExposure() {
    return logExposure != null;
  }

  /** The log of each row's exposure; 0 if the slice has none. */
  public double[] offset() {
    return logExposure == null ? new double[rows.size()] : logExposure;
  }

  /** See {@link Builder#derivatives}; empty if the regressor is a variable of its own. */
  public Map<String, Jacobian> derivatives(Regressor regressor) {
    return derivatives.getOrDefault(regressor, Map.of());
  }

  /** See {@link Builder#exposureDerivatives}; empty if impacts hold the exposure fixed. */
  public Map<String, Jacobian> exposureDerivatives() {
    return exposureDerivatives;
  }

  /** Collects the columns of a slice, each with one finite number per row. */
  public static final class Builder {
    private final String period;
    private final Rows rows;
    private final double[] response;
    private final Map<Regressor, double[]> values = new HashMap<>();
    private @Nullable Weights weights;
    private Map<String, Weights> lagWeights = Map.of();
    private @Nullable Weights errorWeights;
    private double @Nullable [] logExposure;
    private final Map<Regressor, Map<String, Jacobian>> derivatives = new HashMap<>();
    private Map<String, Jacobian> exposureDerivatives = Map.of();

    private Builder(String period, Rows rows, double[] response) {
      this.period = period;
      this.rows = rows;
      this.response = checked("the response", response);
    }

    /**
     * Adds a regressor. For {@code NEIGHBOURS}, give x: the estimator lags it.
     *
     * @throws IllegalArgumentException unless there is one finite value for each row
     */
    public Builder values(Regressor regressor, double[] column) {
      values.put(regressor, checked(regressor.variable(), column));
      return this;
    }

    /**
     * Sets the weights, already restricted to these rows (see {@link Weights#among}) and
     * normalised.
     */
    public Builder weights(Weights normalized) {
      weights = normalized;
      lagWeights = Map.of();
      return this;
    }

    /**
     * Sets several weights, each restricted and normalised. {@link SararMl} and {@link SararGs2sls}
     * give each a coefficient, {@code spatial_lag:NAME}. For all else, such as W·x and the other
     * estimators, the first stands as {@link #weights}.
     *
     * @param byName in the order of their coefficients, as a {@code LinkedHashMap} keeps it
     * @throws IllegalArgumentException if there are fewer than two
     */
    public Builder lagWeights(Map<String, Weights> byName) {
      if (byName.size() < 2) {
        throw new IllegalArgumentException("give at least two weights, or use weights(...)");
      }
      lagWeights = Collections.unmodifiableMap(new LinkedHashMap<>(byName));
      weights = lagWeights.values().iterator().next();
      return this;
    }

    /** Sets the weights of a SARAR model's errors, likewise restricted and normalised. */
    public Builder errorWeights(Weights normalized) {
      errorWeights = normalized;
      return this;
    }

    /** Sets the log of each row's exposure, to which its expected count is proportional. */
    public Builder logExposure(double[] column) {
      logExposure = checked("the log of the exposure", column);
      return this;
    }

    /**
     * Says that a regressor, such as x² or a lag of x, is a function of other variables of the
     * model. Their impacts then run through it, and it has none of its own. Only the last slice of
     * a sample needs this.
     *
     * @param byVariable the Jacobian of the regressor's values as they were given, by the name of
     *     each variable
     * @throws IllegalArgumentException unless each Jacobian has the size of the slice
     */
    public Builder derivatives(Regressor regressor, Map<String, Jacobian> byVariable) {
      derivatives.put(regressor, checked(byVariable));
      return this;
    }

    /** As {@link #derivatives}, for the log of the exposure. */
    public Builder exposureDerivatives(Map<String, Jacobian> byVariable) {
      exposureDerivatives = checked(byVariable);
      return this;
    }

    /** Returns the slice as it now stands. */
    public Slice build() {
      return new Slice(this);
    }

    private Map<String, Jacobian> checked(Map<String, Jacobian> byVariable) {
      byVariable.forEach(
          (variable, jacobian) -> {
            if (jacobian.size() != rows.size()) {
              throw new IllegalArgumentException(
                  "the derivative by %s has %s values for %s rows"
                      .formatted(variable, jacobian.size(), rows.size()));
            }
          });
      return Map.copyOf(byVariable);
    }

    private double[] checked(String name, double[] column) {
      if (column.length != rows.size()) {
        throw new IllegalArgumentException(
            name + " has " + column.length + " values for " + rows.size() + " rows");
      }
      for (int row = 0; row < column.length; row++) {
        if (!Double.isFinite(column[row])) {
          throw new IllegalArgumentException(
              name + " is " + column[row] + " for " + rows.label(row) + "; drop that row");
        }
      }
      return column;
    }
  }
}
