package io.spillover.spatial;

/**
 * The parts of a forecast's mean, which sum to it. They say what the forecast rests on, and not
 * what causes the counts.
 *
 * @param own what is proportional to the row's own past counts
 * @param neighbours what is proportional to its neighbours' counts
 * @param background the rest: the rate of onsets, and the row's share of the other rows' total
 */
public record Contributions(double own, double neighbours, double background) {}
