package io.spillover.study;

/** How a dyadic series is made from a file that is no table of dyads. */
public record LinkSource() {}
