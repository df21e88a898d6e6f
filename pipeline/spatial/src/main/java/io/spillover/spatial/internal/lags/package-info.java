/** Spatial lags of monadic and dyadic data, and the origin-destination weights among dyads. */
@NullMarked
package io.spillover.spatial.internal.lags;

import org.jspecify.annotations.NullMarked;
