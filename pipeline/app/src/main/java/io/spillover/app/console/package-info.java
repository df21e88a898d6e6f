/** The terminal, and lines and tables for it. */
@NullMarked
package io.spillover.app.console;

import org.jspecify.annotations.NullMarked;
