package io.spillover.app.dashboard;

import io.javalin.http.Context;
import io.spillover.schemas.Alert;
import org.jspecify.annotations.Nullable;

/**
 * Which alerts a request asks for; null stands for any.
 *
 * @param unit an id, which may also be either end of a dyad
 * @param active whether its last event is other than {@code cleared}
 */
public record AlertFilter(
    @Nullable String alert,
    @Nullable String kind,
    @Nullable String severity,
    @Nullable String period,
    @Nullable String unit,
    @Nullable Boolean active,
    @Nullable Boolean live,
    int limit) {

  public static AlertFilter of(Context request) {
    QueryParameters query = new QueryParameters(request);
    return new AlertFilter(
        request.queryParam("alert"),
        request.queryParam("kind"),
        request.queryParam("severity"),
        request.queryParam("period"),
        request.queryParam("unit"),
        query.flag("active"),
        query.flag("live"),
        query.bound("limit"));
  }

  boolean admits(Alert candidate) {
    return matches(alert, candidate.getAlert())
        && matches(kind, candidate.getKind())
        && matches(severity, candidate.getSeverity())
        && matches(period, candidate.getPeriod())
        && (matches(unit, candidate.getUnit())
            || matches(unit, candidate.getSource())
            || matches(unit, candidate.getTarget()))
        && (active == null || active == isActive(candidate))
        && (live == null || live == candidate.getLive());
  }

  static boolean isActive(Alert alert) {
    return !"cleared".contentEquals(alert.getEvent());
  }

  private static boolean matches(@Nullable String wanted, @Nullable CharSequence value) {
    return wanted == null || (value != null && wanted.contentEquals(value));
  }
}
