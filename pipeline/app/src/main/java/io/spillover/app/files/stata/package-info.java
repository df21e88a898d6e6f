/** Stata's .dta files, decoded to cells of text. */
@NullMarked
package io.spillover.app.files.stata;

import org.jspecify.annotations.NullMarked;
