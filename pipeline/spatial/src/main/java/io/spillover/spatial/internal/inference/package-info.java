/**
 * From estimates to a fit: covariances, sandwich estimators, the delta method, marginal effects and
 * tests.
 */
@NullMarked
package io.spillover.spatial.internal.inference;

import org.jspecify.annotations.NullMarked;
