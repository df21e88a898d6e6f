/** Numbers and dates in cells of text. */
@NullMarked
package io.spillover.app.files.cells;

import org.jspecify.annotations.NullMarked;
