package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's own files from the class path. */
final class StaticFiles {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.(html|js|css|svg)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private StaticFiles() {}

  static void addTo(RoutesConfig routes) {
    routes.before(
        request ->
            request
                .header("Content-Security-Policy", POLICY)
                .header("Referrer-Policy", "no-referrer")
                .header("Cache-Control", "no-cache"));
    routes.get("/", request -> send(request, "index.html"));
    routes.get("/page/{file}", request -> send(request, request.pathParam("file")));
  }

  private static void send(Context request, String file) throws IOException {
    Matcher name = FILE.matcher(file);
    try (InputStream in =
        name.matches() ? StaticFiles.class.getResourceAsStream("page/" + file) : null) {
      if (in == null) {
        throw new HttpError(HttpStatus.NOT_FOUND, "The page has no such file.");
      }
      request.contentType(TYPES.get(name.group(1)) + "; charset=utf-8").result(in.readAllBytes());
    }
  }
}
