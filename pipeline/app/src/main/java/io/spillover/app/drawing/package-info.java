/** The shapes that the dashboard draws, and which of them is which unit. */
@NullMarked
package io.spillover.app.drawing;

import org.jspecify.annotations.NullMarked;
