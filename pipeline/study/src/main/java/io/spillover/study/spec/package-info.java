/**
 * A checked study, and the specification of each of its models, scenarios, forecasts and alerts.
 */
@NullMarked
package io.spillover.study.spec;

import org.jspecify.annotations.NullMarked;
