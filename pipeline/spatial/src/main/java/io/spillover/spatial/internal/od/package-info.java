/**
 * Origin-destination models: the filter, its log-determinant, maximum likelihood, impacts and
 * contrasts. The Tobit model without lags is their special case.
 */
@NullMarked
package io.spillover.spatial.internal.od;

import org.jspecify.annotations.NullMarked;
