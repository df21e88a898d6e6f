/** From checked records to the input topic: all of them, or what a new release changes. */
@NullMarked
package io.spillover.app.files.releases;

import org.jspecify.annotations.NullMarked;
