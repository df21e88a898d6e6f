/** Runs computations off the stream thread: who goes next, and how much each may take. */
@NullMarked
package io.spillover.streams.fit;

import org.jspecify.annotations.NullMarked;
