/** Global and local Moran's I, with their tests. */
@NullMarked
package io.spillover.spatial.internal.moran;

import org.jspecify.annotations.NullMarked;
