/**
 * The Markov chain Monte Carlo sampler of the origin-destination probit and Tobit models, and its
 * convergence diagnostics.
 */
@NullMarked
package io.spillover.spatial.internal.sampler;

import org.jspecify.annotations.NullMarked;
