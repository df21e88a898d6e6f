package io.spillover.study.job;

import io.spillover.spatial.Fit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a job gives for one period. With neither a report nor a sheet, nothing exists there. */
public record Result(@Nullable FitReport report, List<Sheet> sheets) {
  public static final Result NOTHING = new Result(null, List.of());

  static Result of(Sheet sheet) {
    return new Result(null, List.of(sheet));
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
    for (Sheet sheet : sheets) {
      if (sheet.problem() != null) {
        failures.add(
            "'" + sheet.name() + "' failed for " + sheet.period() + ": " + sheet.problem());
      }
    }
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
