/** Parquet files, decoded to cells of text a page at a time. */
@NullMarked
package io.spillover.app.files.parquet;

import org.jspecify.annotations.NullMarked;
