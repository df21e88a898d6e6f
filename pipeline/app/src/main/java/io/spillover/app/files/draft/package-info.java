/** Guesses a study from a file's first rows. */
@NullMarked
package io.spillover.app.files.draft;

import org.jspecify.annotations.NullMarked;
