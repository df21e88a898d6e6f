package io.spillover.study.result;

import io.spillover.spatial.Fit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job gives for one period. With no report, cell or alert, nothing exists there. */
public record Result(
    @Nullable FitReport report, List<ResultTable> sheets, List<DetectedAlert> alerts) {
  public static final Result NOTHING = of();

  public static Result ofFit(FitReport report, List<ResultTable> sheets) {
    return new Result(report, sheets, List.of());
  }

  public static Result ofAlerts(List<DetectedAlert> alerts) {
    return new Result(null, List.of(), alerts);
  }

  public static Result of(ResultTable... sheets) {
    return new Result(null, List.of(sheets), List.of());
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
    for (ResultTable sheet : sheets) {
      if (sheet.problem() != null) {
        failures.add(
            "'" + sheet.name() + "' failed for " + sheet.period() + ": " + sheet.problem());
      }
    }
    alerts.stream()
        .filter(alert -> alert.severity().equals("error"))
        .forEach(alert -> failures.add(alert.message()));
    return failures;
  }

  /** Cautions, one line each. */
  public List<String> notes() {
    return sheets.stream()
        .filter(sheet -> sheet.note() != null)
        .map(sheet -> "'" + sheet.name() + "' for " + sheet.period() + ": " + sheet.note())
        .toList();
  }
}
