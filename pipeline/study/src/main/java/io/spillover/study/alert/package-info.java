/** Alert rules, with a detector for each kind. */
@NullMarked
package io.spillover.study.alert;

import org.jspecify.annotations.NullMarked;
