/** Prepares a cluster for a study: creates and checks its topics, and rebuilds its stores. */
@NullMarked
package io.spillover.streams.admin;

import org.jspecify.annotations.NullMarked;
