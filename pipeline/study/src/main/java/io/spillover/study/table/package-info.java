/** From records to tables: the rules that a batch and the stream share. */
@NullMarked
package io.spillover.study.table;

import org.jspecify.annotations.NullMarked;
