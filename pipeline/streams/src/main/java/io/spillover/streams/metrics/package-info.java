/** The pipeline's meters. */
@NullMarked
package io.spillover.streams.metrics;

import org.jspecify.annotations.NullMarked;
