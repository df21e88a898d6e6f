/**
 * Counterfactual changes in the expected response, and their quartiles over draws of the
 * coefficients.
 */
@NullMarked
package io.spillover.spatial.internal.scenario;

import org.jspecify.annotations.NullMarked;
