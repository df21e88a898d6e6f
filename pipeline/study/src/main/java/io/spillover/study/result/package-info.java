/** What jobs compute, and the one description of each kind of result. */
@NullMarked
package io.spillover.study.result;

import org.jspecify.annotations.NullMarked;
