/** A study's weights as users inspect and export them. */
@NullMarked
package io.spillover.study.weights;

import org.jspecify.annotations.NullMarked;
