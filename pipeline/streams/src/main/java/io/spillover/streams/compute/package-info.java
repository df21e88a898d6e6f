/** Runs computations off the stream thread, within a budget of time and memory. */
@NullMarked
package io.spillover.streams.compute;

import org.jspecify.annotations.NullMarked;
