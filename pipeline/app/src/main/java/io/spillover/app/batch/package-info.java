/** The same results as the stream's, from files alone. */
@NullMarked
package io.spillover.app.batch;

import org.jspecify.annotations.NullMarked;
