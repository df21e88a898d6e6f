/**
 * Linear models with a spatial lag or spatial errors, by maximum likelihood and by instrumental
 * variables.
 */
@NullMarked
package io.spillover.spatial.internal.sarar;

import org.jspecify.annotations.NullMarked;
