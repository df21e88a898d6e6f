/**
 * What a study says: its periods, series, lags and models. Like all of this module, it serves the
 * product's other modules and is no interface for users' programs.
 */
@NullMarked
package io.spillover.study;

import org.jspecify.annotations.NullMarked;
