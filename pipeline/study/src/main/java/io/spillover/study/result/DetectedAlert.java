package io.spillover.study.result;

import io.spillover.study.Cell;

/**
 * An alert that the current tables justify.
 *
 * @param id the rule, the period and the subject; the same whatever the numbers
 * @param cell the unit or dyad; empty if it is about a model
 * @param liveUntil the time after which it is history, and pages nobody
 */
public record DetectedAlert(
    String id,
    String alert,
    String kind,
    String period,
    Cell cell,
    String severity,
    double observed,
    double expected,
    String message,
    long liveUntil) {}
