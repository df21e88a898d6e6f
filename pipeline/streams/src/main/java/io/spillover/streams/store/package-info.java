/** The layout of the state stores. */
@NullMarked
package io.spillover.streams.store;

import org.jspecify.annotations.NullMarked;
