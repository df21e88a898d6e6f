/**
 * Direct methods for sparse matrices: fill-reducing orderings, multifrontal factorisation and
 * selected inversion.
 */
@NullMarked
package io.spillover.spatial.internal.sparse;

import org.jspecify.annotations.NullMarked;
