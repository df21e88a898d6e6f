/**
 * Forecasts of count series: the model, its predictive distributions, scoring rules and surge
 * tests.
 */
@NullMarked
package io.spillover.spatial.internal.forecast;

import org.jspecify.annotations.NullMarked;
