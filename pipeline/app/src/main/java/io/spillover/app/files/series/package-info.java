/** From rows of text to a series' checked records. */
@NullMarked
package io.spillover.app.files.series;

import org.jspecify.annotations.NullMarked;
