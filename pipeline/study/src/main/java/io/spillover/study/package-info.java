/** The vocabulary that every layer shares: periods, ids, cells, digests and users' errors. */
@NullMarked
package io.spillover.study;

import org.jspecify.annotations.NullMarked;
