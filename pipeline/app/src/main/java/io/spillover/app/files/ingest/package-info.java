/** Sends the records of files to the input topic: all of them, or those that have changed. */
@NullMarked
package io.spillover.app.files.ingest;

import org.jspecify.annotations.NullMarked;
