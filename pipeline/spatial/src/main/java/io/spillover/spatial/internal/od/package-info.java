/**
 * Origin-destination models: the filter, its log-determinant, maximum likelihood, impacts and
 * contrasts.
 */
@NullMarked
package io.spillover.spatial.internal.od;

import org.jspecify.annotations.NullMarked;
