package io.spillover.spatial;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The forecasts of one period from one origin.
 *
 * @param rows in the order of the history; null for a row with no observed value
 * @param message what a reader should know before relying on them; usually empty
 * @param contributions the parts of each row's mean, laid out as the rows; empty if unknown
 */
public record CountForecast(
    List<@Nullable Predictive> rows, String message, List<@Nullable Contributions> contributions) {
  /** Forecasts whose means are not split into parts. */
  public CountForecast(List<@Nullable Predictive> rows, String message) {
    this(rows, message, List.of());
  }
}
