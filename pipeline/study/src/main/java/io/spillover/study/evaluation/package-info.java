/** From one result's input tables to values, weights, samples and fits. */
@NullMarked
package io.spillover.study.evaluation;

import org.jspecify.annotations.NullMarked;
