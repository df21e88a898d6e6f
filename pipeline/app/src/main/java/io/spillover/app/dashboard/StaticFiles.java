package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNull;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's own files from the class path. */
final class StaticFiles {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private static final Pattern FILE = Pattern.compile("[a-z0-9-]+\\.(html|js|css|svg)");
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
    routes.get("/page/lib/d3.js", request -> send(request, d3(), "js"));
    routes.get("/page/{file}", request -> send(request, request.pathParam("file")));
  }

  private static void send(Context request, String file) throws IOException {
    Matcher name = FILE.matcher(file);
    if (!name.matches()) {
      throw noSuchFile();
    }
    send(request, "page/" + file, name.group(1));
  }

  private static void send(Context request, String resource, String extension) throws IOException {
    try (InputStream in = StaticFiles.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw noSuchFile();
      }
      request.contentType(TYPES.get(extension) + "; charset=utf-8").result(in.readAllBytes());
    }
  }

  /** A webjar keeps its files under its version, which only the pom should have to name. */
  private static String d3() throws IOException {
    Properties webjar = new Properties();
    try (InputStream in =
        StaticFiles.class.getResourceAsStream(
            "/META-INF/maven/org.webjars.npm/d3/pom.properties")) {
      webjar.load(requireNonNull(in, "d3 is not on the class path"));
    }
    return "/META-INF/resources/webjars/d3/" + webjar.getProperty("version") + "/dist/d3.min.js";
  }

  private static HttpError noSuchFile() {
    return new HttpError(HttpStatus.NOT_FOUND, "The page has no such file.");
  }
}
