/** What a person sees in the terminal. */
@NullMarked
package io.spillover.app.console;

import org.jspecify.annotations.NullMarked;
