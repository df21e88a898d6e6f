/** Keeps on disk the dashboard's copies of the published results. */
@NullMarked
package io.spillover.app.copies;

import org.jspecify.annotations.NullMarked;
