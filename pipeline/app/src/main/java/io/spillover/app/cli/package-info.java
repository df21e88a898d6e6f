/** One class for each command. */
@NullMarked
package io.spillover.app.cli;

import org.jspecify.annotations.NullMarked;
