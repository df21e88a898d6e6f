/** Says how a table becomes series: by its publisher's layout, or by guesses from its columns. */
@NullMarked
package io.spillover.app.files.layouts;

import org.jspecify.annotations.NullMarked;
