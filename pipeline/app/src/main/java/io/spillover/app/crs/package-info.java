/** Coordinate reference systems: their codes and well-known text, and transforms between them. */
@NullMarked
package io.spillover.app.crs;

import org.jspecify.annotations.NullMarked;
