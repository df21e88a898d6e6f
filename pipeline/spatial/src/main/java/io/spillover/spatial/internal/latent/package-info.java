/**
 * How a probit or Tobit response follows from a normal latent variable, and the likelihood that
 * results.
 */
@NullMarked
package io.spillover.spatial.internal.latent;

import org.jspecify.annotations.NullMarked;
