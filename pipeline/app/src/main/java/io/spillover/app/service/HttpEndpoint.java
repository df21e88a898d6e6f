package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The address of the HTTP server, and who may use it. */
public final class HttpEndpoint {
  /** Health probes send no token, and these routes reveal nothing. */
  private static final Set<String> PUBLIC_ROUTES = Set.of("/health/live", "/health/ready");

  /** Names and addresses that no DNS server can point elsewhere; IPv6 is written in brackets. */
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("([a-z0-9-]+\\.)*localhost|(\\[::ffff:)?127(\\.\\d{1,3}){3}]?|\\[[0:]+:0*1]");

  private final String host;
  private final int port;
  private final @Nullable String token;
  private final boolean loopback;
  private final Set<String> allowedHosts;
  private final boolean checksHost;

  /**
   * Resolves the address.
   *
   * @param token what a request must send; null turns authentication off
   * @param allowedHosts names besides the loopback ones under which requests may come
   */
  public HttpEndpoint(String host, int port, @Nullable String token, String... allowedHosts) {
    this.host = host;
    this.port = port;
    this.token = token;
    loopback = isLoopback(host);
    this.allowedHosts =
        Stream.concat(Stream.of(host), Stream.of(allowedHosts))
            .map(HttpEndpoint::hostName)
            .collect(Collectors.toSet());
    checksHost = (loopback && token == null) || allowedHosts.length > 0;
  }

  /** Whether only this machine can connect. */
  public boolean isLoopback() {
    return loopback;
  }

  String host() {
    return host;
  }

  int port() {
    return port;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }

  /**
   * Ends a request that came under a foreign name. By DNS rebinding, any web page could otherwise
   * have its reader's browser fetch from a loopback port. Off loopback, probes name an address that
   * is not known in advance.
   */
  void checkHost(Context request) {
    String header = request.header("Host");
    if (!checksHost || header == null || (!loopback && PUBLIC_ROUTES.contains(request.path()))) {
      return;
    }
    String name = hostName(header);
    if (!LOOPBACK_HOST.matcher(name).matches() && !allowedHosts.contains(name)) {
      request
          .status(HttpStatus.FORBIDDEN)
          .contentType("application/json")
          .result(
              "{\"error\":\"This service does not answer under the name in the Host header. If that"
                  + " is your proxy's name, start the service with --allow-host NAME.\"}")
          .skipRemainingHandlers();
    }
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

  /** Without the port and the root's dot. */
  private static String hostName(String authority) {
    return authority.toLowerCase(Locale.ROOT).replaceFirst("\\.?(:\\d*)?$", "");
  }

  private static boolean isLoopback(String host) {
    try {
      return !host.isBlank()
          && Stream.of(InetAddress.getAllByName(host)).allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      throw new UserError(
          "--host " + Words.quote(host) + " is unknown; give an address of this machine", e);
    }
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
