/** The Tobit model without lags, at a fixed censoring point or an estimated threshold. */
@NullMarked
package io.spillover.spatial.internal.tobit;

import org.jspecify.annotations.NullMarked;
