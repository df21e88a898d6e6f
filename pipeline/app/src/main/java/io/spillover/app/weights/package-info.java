/** Reads spatial weights from weights files, maps and coordinates; writes and summarises them. */
@NullMarked
package io.spillover.app.weights;

import org.jspecify.annotations.NullMarked;
