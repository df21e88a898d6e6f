/** Error messages, cancellation, parallel tasks and a cache, which all other packages share. */
@NullMarked
package io.spillover.spatial.internal.support;

import org.jspecify.annotations.NullMarked;
