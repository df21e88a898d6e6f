package io.spillover.study.result;

import io.spillover.spatial.Fit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job gives for one period. With no report, cell or alert, nothing exists there. */
public record Result(
    @Nullable FitReport report, List<ResultTable> tables, List<DetectedAlert> alerts) {
  public static final Result NOTHING = of();

  public static Result ofFit(FitReport report, List<ResultTable> tables) {
    return new Result(report, tables, List.of());
  }

  public static Result ofAlerts(List<DetectedAlert> alerts) {
    return new Result(null, List.of(), alerts);
  }

  public static Result of(ResultTable... tables) {
    return new Result(null, List.of(tables), List.of());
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

  /** Cautions, one line each. */
  public List<String> notes() {
    return tables.stream()
        .filter(table -> table.note() != null)
        .map(table -> "'" + table.name() + "' for " + table.period() + ": " + table.note())
        .toList();
  }
}
