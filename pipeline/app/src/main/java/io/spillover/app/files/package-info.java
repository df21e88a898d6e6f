/** Users' files in, result files out. */
@NullMarked
package io.spillover.app.files;

import org.jspecify.annotations.NullMarked;
