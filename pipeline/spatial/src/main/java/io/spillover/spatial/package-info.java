/**
 * Spatial weights, spatial lags and estimators on plain arrays, with no Kafka and no files.
 *
 * <p>To fit a model, put each period's data in a {@link io.spillover.spatial.Slice}, name the terms
 * in a {@link io.spillover.spatial.Sample}, and give that to an {@link
 * io.spillover.spatial.Estimator}:
 *
 * <pre>{@code
 * Weights w = Normalization.ROW.apply(Weights.of(ids.size(), from, to, strengths));
 * Regressor police = new Regressor("police", Regressor.Role.OWN);
 * Slice slice = Slice.builder("2020", Rows.ofUnits(ids), y).values(police, x).weights(w).build();
 * List<Term> terms = List.of(Term.INTERCEPT, new Term("police", List.of(police)));
 * Fit fit = new SararMl().fit(new Sample("arrests", terms, List.of(slice), 0.95, 1));
 * if (fit.status() == Fit.Status.OK) {
 *   Estimate lambda = fit.coefficient("spatial_lag");
 * }
 * }</pre>
 *
 * <p>Arrays passed in or handed out are shared, not copied; neither side changes them afterwards.
 * No argument or result is null unless it is marked {@code Nullable}.
 */
@NullMarked
package io.spillover.spatial;

import org.jspecify.annotations.NullMarked;
