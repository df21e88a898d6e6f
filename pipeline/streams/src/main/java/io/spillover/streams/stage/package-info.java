/** What every stage runs on: its processor, its context, batching and commits. */
@NullMarked
package io.spillover.streams.stage;

import org.jspecify.annotations.NullMarked;
