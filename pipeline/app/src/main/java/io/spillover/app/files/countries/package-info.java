/** The built-in table of countries, and how files spell them. */
@NullMarked
package io.spillover.app.files.countries;

import org.jspecify.annotations.NullMarked;
