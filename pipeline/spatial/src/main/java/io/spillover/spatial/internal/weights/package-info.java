/**
 * The algebra of a weights matrix W: normalisation, eigenvalues, ln det(I − ρW) and the spatial
 * multiplier.
 */
@NullMarked
package io.spillover.spatial.internal.weights;

import org.jspecify.annotations.NullMarked;
