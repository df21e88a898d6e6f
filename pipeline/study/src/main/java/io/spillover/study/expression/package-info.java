/** The language of expressions and formulas, and what can be known of one before any data. */
@NullMarked
package io.spillover.study.expression;

import org.jspecify.annotations.NullMarked;
