/** Which jobs a study has, which results a change invalidates, and which tables can expire. */
@NullMarked
package io.spillover.study.plan;

import org.jspecify.annotations.NullMarked;
