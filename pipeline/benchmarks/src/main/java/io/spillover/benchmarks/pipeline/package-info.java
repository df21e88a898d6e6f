/** Benchmarks of whole processes, on simulated feeds. */
@NullMarked
package io.spillover.benchmarks.pipeline;

import org.jspecify.annotations.NullMarked;
