/** The live dashboard: its view of the output topics, its JSON routes and its page. */
@NullMarked
package io.spillover.app.dashboard;

import org.jspecify.annotations.NullMarked;
