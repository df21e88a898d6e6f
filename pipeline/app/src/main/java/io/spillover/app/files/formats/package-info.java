/** Containers and formats: from a file to its header and its rows of text. */
@NullMarked
package io.spillover.app.files.formats;

import org.jspecify.annotations.NullMarked;
