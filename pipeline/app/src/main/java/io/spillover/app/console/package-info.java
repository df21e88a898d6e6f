/** The terminal, and tables of text for it. */
@NullMarked
package io.spillover.app.console;

import org.jspecify.annotations.NullMarked;
