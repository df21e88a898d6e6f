/** Reads the messages of users' own topics as rows of a series. */
@NullMarked
package io.spillover.app.sources;

import org.jspecify.annotations.NullMarked;
