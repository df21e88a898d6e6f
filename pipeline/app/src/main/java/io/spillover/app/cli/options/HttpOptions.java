package io.spillover.app.cli.options;

import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Ports;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for the HTTP server's address and access token. */
final class HttpOptions {
  private static final String TOKEN_VARIABLE = "SPILLOVER_TOKEN";
  private static final int MIN_TOKEN_LENGTH = 16;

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

  HttpEndpoint endpoint() {
    String token = noToken && tokenFile == null ? null : token();
    if (token != null && noToken) {
      throw new UserError("--token-file and --no-token contradict each other; remove one");
    }
    if (token == null && !noToken && !isLoopback()) {
      throw new UserError(
          "--host %s lets other machines read the results; give a token in --token-file or %s, or say --no-token"
              .formatted(host, TOKEN_VARIABLE));
    }
    return new HttpEndpoint(host, Ports.checked("--port", port), token);
  }

  private @Nullable String token() {
    String token =
        tokenFile != null ? Secrets.read("--token-file", tokenFile) : System.getenv(TOKEN_VARIABLE);
    if (token == null || (token.isEmpty() && tokenFile == null)) {
      return null;
    }
    if (token.strip().length() < MIN_TOKEN_LENGTH || !token.strip().matches("[!-~]+")) {
      throw new UserError(
          "the token in %s is not one word of at least %d ASCII characters; make one with 'openssl rand -hex 32'"
              .formatted(tokenFile == null ? TOKEN_VARIABLE : tokenFile, MIN_TOKEN_LENGTH));
    }
    return token.strip();
  }

  private boolean isLoopback() {
    try {
      return !host.isBlank()
          && Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      throw new UserError(
          "--host " + Words.quote(host) + " is unknown; give an address of this machine", e);
    }
  }
}
