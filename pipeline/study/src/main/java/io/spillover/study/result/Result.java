package io.spillover.study.result;

import io.spillover.spatial.Fit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job gives for one period. With no report, cell, alert or warning, nothing exists there.
 */
public record Result(
    @Nullable FitReport report,
    List<ResultTable> tables,
    List<DetectedAlert> alerts,
    @Nullable Warnings warnings) {
  public static final Result NOTHING = of();

  public static Result ofFit(FitReport report, List<ResultTable> tables) {
    return new Result(report, tables, List.of(), null);
  }

  public static Result ofAlerts(List<DetectedAlert> alerts) {
    return new Result(null, List.of(), alerts, null);
  }

  public static Result of(ResultTable... tables) {
    return new Result(null, List.of(tables), List.of(), null);
  }

  /** The same with these warnings, in place of any others. */
  public Result with(Warnings others) {
    return new Result(report, tables, alerts, others.list().isEmpty() ? null : others);
  }

  /** What went wrong, one line each. */
  public List<String> failures() {
    List<String> failures = new ArrayList<>();
    if (report != null && report.fit().status() == Fit.Status.FAILED) {
      failures.add(
          "model '"
              + report.model()
              + "' failed for "
              + report.period()
              + ": "
              + report.fit().message());
    }
    for (ResultTable table : tables) {
      if (table.problem() != null) {
        failures.add(
            "'" + table.name() + "' failed for " + table.period() + ": " + table.problem());
      }
    }
    alerts.stream()
        .filter(alert -> alert.severity().equals("error"))
        .forEach(alert -> failures.add(alert.message()));
    return failures;
  }
}
