/** Jobs, each a series of results by period: tables, lags, models, scenarios and Moran's I. */
@NullMarked
package io.spillover.study.job;

import org.jspecify.annotations.NullMarked;
