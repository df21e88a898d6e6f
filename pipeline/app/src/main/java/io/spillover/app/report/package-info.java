/** What a command found, as result files and as text. */
@NullMarked
package io.spillover.app.report;

import org.jspecify.annotations.NullMarked;
