/** Picks the rows that a series' {@code where} asks for. */
@NullMarked
package io.spillover.app.files.filter;

import org.jspecify.annotations.NullMarked;
