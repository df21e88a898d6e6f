/** Vectors, dense QR and Cholesky factorisations, sparse matrices and Krylov solvers. */
@NullMarked
package io.spillover.spatial.internal.linalg;

import org.jspecify.annotations.NullMarked;
