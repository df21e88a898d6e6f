/** Models without spatial dependence: least squares, probit, Poisson and negative binomial. */
@NullMarked
package io.spillover.spatial.internal.regression;

import org.jspecify.annotations.NullMarked;
