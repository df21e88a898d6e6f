/** Finds the records of a series' files that are lost, merged or counted twice. */
@NullMarked
package io.spillover.app.files.checks;

import org.jspecify.annotations.NullMarked;
