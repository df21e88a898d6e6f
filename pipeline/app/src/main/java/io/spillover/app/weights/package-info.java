/** Weights files, maps and coordinates, as tables of links. */
@NullMarked
package io.spillover.app.weights;

import org.jspecify.annotations.NullMarked;
