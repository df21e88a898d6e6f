/**
 * Weights, spatial lags and estimators on plain arrays: no Kafka and no files.
 *
 * <p>Arrays passed in or handed out are shared, not copied; neither side changes them afterwards.
 */
@NullMarked
package io.spillover.spatial;

import org.jspecify.annotations.NullMarked;
