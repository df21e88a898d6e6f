/** The entry point. Users' programs rely on commands, files, topics and routes, not on classes. */
@NullMarked
package io.spillover.app;

import org.jspecify.annotations.NullMarked;
