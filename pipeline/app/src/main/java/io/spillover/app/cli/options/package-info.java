/** Groups of options that several commands share. */
@NullMarked
package io.spillover.app.cli.options;

import org.jspecify.annotations.NullMarked;
