/** Programs to copy from. Each runs as a source file. */
@NullMarked
package io.spillover.examples;

import org.jspecify.annotations.NullMarked;
