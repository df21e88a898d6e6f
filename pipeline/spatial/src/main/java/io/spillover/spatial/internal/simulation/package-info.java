/**
 * Simulation from a model with given coefficients: draws of a response, and scenarios with their
 * quartiles.
 */
@NullMarked
package io.spillover.spatial.internal.simulation;

import org.jspecify.annotations.NullMarked;
