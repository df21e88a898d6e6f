/** Design matrices with fixed effects, and their checks for collinearity and separation. */
@NullMarked
package io.spillover.spatial.internal.design;

import org.jspecify.annotations.NullMarked;
