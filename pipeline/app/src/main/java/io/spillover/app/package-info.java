/**
 * The command line. Users' programs rely on its commands, files, topics and routes, not its
 * classes.
 */
@NullMarked
package io.spillover.app;

import org.jspecify.annotations.NullMarked;
