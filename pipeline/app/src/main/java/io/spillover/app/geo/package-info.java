/** Geometry, without files: polygons, contiguity, and distances on the sphere. */
@NullMarked
package io.spillover.app.geo;

import org.jspecify.annotations.NullMarked;
