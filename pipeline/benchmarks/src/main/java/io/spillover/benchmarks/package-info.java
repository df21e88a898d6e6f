/** Measurements for the manual. Nothing here ships, and no test depends on its timings. */
@NullMarked
package io.spillover.benchmarks;

import org.jspecify.annotations.NullMarked;
