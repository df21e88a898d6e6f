/** The areas of a map or the cells of a grid as a study's places, and the placing of points. */
@NullMarked
package io.spillover.app.places;

import org.jspecify.annotations.NullMarked;
