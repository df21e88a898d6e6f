package io.spillover.app.dashboard;

import io.spillover.schemas.Alert;
import org.jspecify.annotations.Nullable;

/** An alert as a row of the download. */
record AlertRow(
    String id,
    String alert,
    String kind,
    String event,
    String period,
    @Nullable String unit,
    @Nullable String source,
    @Nullable String target,
    String severity,
    @Nullable Double observed,
    @Nullable Double expected,
    String message) {

  static AlertRow of(Alert alert) {
    return new AlertRow(
        alert.getId().toString(),
        alert.getAlert().toString(),
        alert.getKind().toString(),
        alert.getEvent().toString(),
        alert.getPeriod().toString(),
        Responses.text(alert.getUnit()),
        Responses.text(alert.getSource()),
        Responses.text(alert.getTarget()),
        alert.getSeverity().toString(),
        alert.getObserved(),
        alert.getExpected(),
        alert.getMessage().toString());
  }
}
