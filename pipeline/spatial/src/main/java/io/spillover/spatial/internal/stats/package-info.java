/** The normal distribution, log-gamma terms, descriptive statistics and multiple testing. */
@NullMarked
package io.spillover.spatial.internal.stats;

import org.jspecify.annotations.NullMarked;
