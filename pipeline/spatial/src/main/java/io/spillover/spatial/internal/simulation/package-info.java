/** Draws of a response from a model with known coefficients. */
@NullMarked
package io.spillover.spatial.internal.simulation;

import org.jspecify.annotations.NullMarked;
