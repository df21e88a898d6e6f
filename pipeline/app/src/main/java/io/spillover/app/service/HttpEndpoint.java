package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The address of the HTTP server, and its access token.
 *
 * @param token what a request must send; null turns authentication off
 */
public record HttpEndpoint(String host, int port, @Nullable String token) {
  /** Health probes send no token, and these routes reveal nothing. */
  private static final Set<String> PUBLIC_ROUTES = Set.of("/health/live", "/health/ready");

  @Override
  public String toString() {
    return host + ":" + port;
  }

  /** Ends a request that lacks the token. A browser then asks for it, as a password. */
  void authorize(Context request) {
    if (token == null
        || PUBLIC_ROUTES.contains(request.path())
        || MessageDigest.isEqual(
            tokenIn(request.header("Authorization")).getBytes(UTF_8), token.getBytes(UTF_8))) {
      return;
    }
    request
        .status(HttpStatus.UNAUTHORIZED)
        .header("WWW-Authenticate", "Basic realm=\"Spillover\", charset=\"UTF-8\"")
        .contentType("application/json")
        .result(
            "{\"error\":\"Send the token as 'Authorization: Bearer TOKEN', or as the password of"
                + " any user.\"}")
        .skipRemainingHandlers();
  }

  private static String tokenIn(@Nullable String authorization) {
    String[] parts = authorization == null ? new String[0] : authorization.strip().split(" +", 2);
    if (parts.length < 2) {
      return "";
    }
    if (!parts[0].equalsIgnoreCase("Basic")) {
      return parts[0].equalsIgnoreCase("Bearer") ? parts[1] : "";
    }
    try {
      String userAndPassword = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
      return userAndPassword.substring(userAndPassword.indexOf(':') + 1);
    } catch (IllegalArgumentException e) {
      return "";
    }
  }
}
