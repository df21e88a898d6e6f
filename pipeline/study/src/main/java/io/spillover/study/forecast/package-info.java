/** Forecasts of counts and risks, and their scores. */
@NullMarked
package io.spillover.study.forecast;

import org.jspecify.annotations.NullMarked;
