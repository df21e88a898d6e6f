/** Copies users' own topics into a study's input, and says how their messages become records. */
@NullMarked
package io.spillover.streams.source;

import org.jspecify.annotations.NullMarked;
