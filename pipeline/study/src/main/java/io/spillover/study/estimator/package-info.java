/** The registry of estimators: their names, keys, capabilities and simulated models. */
@NullMarked
package io.spillover.study.estimator;

import org.jspecify.annotations.NullMarked;
