/** Polynomial interpolation of functions that are expensive to evaluate. */
@NullMarked
package io.spillover.spatial.internal.interpolation;

import org.jspecify.annotations.NullMarked;
