/**
 * Parts of any Markov chain sampler: step sizes, truncated normal draws, convergence diagnostics
 * and posterior summaries.
 */
@NullMarked
package io.spillover.spatial.internal.mcmc;

import org.jspecify.annotations.NullMarked;
