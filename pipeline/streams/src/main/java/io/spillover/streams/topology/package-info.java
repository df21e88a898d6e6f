/** The four stages (admit, ledger, tables and planner), and the pipeline that runs them. */
@NullMarked
package io.spillover.streams.topology;

import org.jspecify.annotations.NullMarked;
