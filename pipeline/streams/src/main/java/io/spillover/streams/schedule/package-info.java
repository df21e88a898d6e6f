/** Decides when an invalidated result is computed again, and publishes it. */
@NullMarked
package io.spillover.streams.schedule;

import org.jspecify.annotations.NullMarked;
