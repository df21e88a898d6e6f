/** Simulated data from known parameters, and Monte Carlo studies of the estimators. */
@NullMarked
package io.spillover.app.montecarlo;

import org.jspecify.annotations.NullMarked;
