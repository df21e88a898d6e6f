/** Newton's method with line searches, for analytic and for numerical derivatives. */
@NullMarked
package io.spillover.spatial.internal.optim;

import org.jspecify.annotations.NullMarked;
