/** What there is to compute: which tables each result reads, and how it follows from them. */
@NullMarked
package io.spillover.study.job;

import org.jspecify.annotations.NullMarked;
