/**
 * Reading analysts' files. This package has the paths and the temporary files that its parts share.
 */
@NullMarked
package io.spillover.app.files;

import org.jspecify.annotations.NullMarked;
