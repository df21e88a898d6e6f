/** The spatial count model, by non-linear least squares, quasi-likelihood and GMM. */
@NullMarked
package io.spillover.spatial.internal.count;

import org.jspecify.annotations.NullMarked;
