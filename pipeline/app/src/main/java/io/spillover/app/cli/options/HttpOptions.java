package io.spillover.app.cli.options;

import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Ports;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the HTTP server's address and access token. */
final class HttpOptions {
  private static final String TOKEN_VARIABLE = "SPILLOVER_TOKEN";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "8080",
      description = "The HTTP port; 0 picks a free one (default: ${DEFAULT-VALUE}).")
  private int port;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "The HTTP address (default: ${DEFAULT-VALUE}). Off loopback it needs a token.")
  private String host;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Holds the token that every route but /health asks for (default: the variable "
              + TOKEN_VARIABLE
              + ").")
  private @Nullable Path tokenFile;

  @Option(names = "--no-token", description = "Serve whoever can reach --host, with no token.")
  private boolean noToken;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description =
          "Answer under this name, such as a proxy's, besides the loopback names. It may be"
              + " repeated.")
  private String[] allowedHosts = {};

  HttpEndpoint endpoint() {
    String token =
        noToken && tokenFile == null
            ? null
            : Secrets.key("token", "--token-file", tokenFile, TOKEN_VARIABLE);
    if (token != null && noToken) {
      throw new UserError("--token-file and --no-token contradict each other; remove one");
    }
    for (String name : allowedHosts) {
      if (!name.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d+)?")) {
        throw new UserError(
            "--allow-host is "
                + Words.quote(name)
                + "; give a host's name alone, such as dashboard.example.org");
      }
    }
    HttpEndpoint endpoint =
        new HttpEndpoint(host, Ports.checked("--port", port), token, allowedHosts);
    if (token == null && !noToken && !endpoint.isLoopback()) {
      throw new UserError(
          "--host %s lets other machines read the results; give a token in --token-file or %s, or say --no-token"
              .formatted(host, TOKEN_VARIABLE));
    }
    return endpoint;
  }
}
