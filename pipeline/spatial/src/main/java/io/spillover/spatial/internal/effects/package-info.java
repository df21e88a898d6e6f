/** Groups of rows, and least squares on their dummy variables without ever forming them. */
@NullMarked
package io.spillover.spatial.internal.effects;

import org.jspecify.annotations.NullMarked;
