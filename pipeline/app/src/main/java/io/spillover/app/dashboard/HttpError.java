package io.spillover.app.dashboard;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;

/** Ends a request with a status, and a reason that the page shows as it is. */
final class HttpError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;

  private record Body(String error) {}

  HttpError(HttpStatus status, String reason) {
    super(reason);
    this.status = status;
  }

  static HttpError badRequest(String reason) {
    return new HttpError(HttpStatus.BAD_REQUEST, reason);
  }

  void answer(Context request) {
    Responses.json(request.status(status), new Body(String.valueOf(getMessage())));
  }
}
