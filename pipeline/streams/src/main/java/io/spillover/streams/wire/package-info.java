/** The encodings in which messages travel, and the schema registry that one of them needs. */
@NullMarked
package io.spillover.streams.wire;

import org.jspecify.annotations.NullMarked;
