/** Reads the features of maps: GeoJSON, TopoJSON, shapefiles and GeoPackages. */
@NullMarked
package io.spillover.app.maps;

import org.jspecify.annotations.NullMarked;
