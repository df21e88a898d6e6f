/** Finds what may make a result mislead although it was computed without fault. */
@NullMarked
package io.spillover.study.warning;

import org.jspecify.annotations.NullMarked;
