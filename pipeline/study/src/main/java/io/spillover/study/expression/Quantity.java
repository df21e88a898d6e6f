package io.spillover.study.expression;

import io.spillover.study.Shape;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * An expression whose names are looked up and whose shapes agree.
 *
 * @param text as the user wrote it, for messages
 * @param fillValue the value, unless missing, of every cell for which no table has an entry; empty
 *     if such cells differ. It lets sparse weights stay sparse.
 * @param ownSeries the series read in the same period and the same row
 * @param neighbourSeries the series read in the same period through a spatial lag
 * @param names the series, variables and lags read in the same period
 * @param depth the height of its tree, variables and lags included
 * @param definition a digest of the tree and of all that it names
 */
public record Quantity(
    String text,
    Expression expression,
    Shape shape,
    Dependencies dependencies,
    OptionalDouble fillValue,
    Set<String> ownSeries,
    Set<String> neighbourSeries,
    Set<String> names,
    int depth,
    String definition) {}
