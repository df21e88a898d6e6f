package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.spillover.streams.Failures;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Access tokens from OAuth's client credentials grant (RFC 6749, section 4.4). No message here
 * quotes the endpoint's address or its answer, since either may hold a secret.
 */
final class OAuthTokens {
  /** For a token that does not say when it expires. */
  private static final Duration DEFAULT_LIFETIME = Duration.ofMinutes(5);

  private static final Duration LONGEST_LIFETIME = Duration.ofDays(1);

  /** A registry that refuses every token must not cause a flood of requests for new ones. */
  private static final Duration BETWEEN_DISCARDS = Duration.ofSeconds(10);

  private final Client client;
  private final HttpClient http;
  private final LongSupplier nanoTime;
  private @Nullable String token;
  private long renewAt;
  private long expiresAt;
  private long nextDiscard;

  /**
   * Who asks, and where.
   *
   * @param authorization the value of the Authorization header
   * @param margin how long before its expiry a token is renewed; at most half its lifetime counts
   */
  record Client(URI endpoint, String authorization, @Nullable String scope, Duration margin) {
    @Override
    public String toString() {
      return "the OAuth token endpoint at " + endpoint.getHost();
    }
  }

  OAuthTokens(Client client, HttpClient http, LongSupplier nanoTime) {
    this.client = client;
    this.http = http;
    this.nanoTime = nanoTime;
    nextDiscard = nanoTime.getAsLong();
  }

  synchronized String current() throws RegistryOutage {
    long now = nanoTime.getAsLong();
    String held = token;
    if (held != null && now - renewAt < 0) {
      return held;
    }
    try {
      return renew(now);
    } catch (RegistryOutage e) {
      if (held != null && now - expiresAt < 0) {
        return held;
      }
      throw e;
    }
  }

  /** Gives up a token that the registry refused. Returns whether another may be had. */
  synchronized boolean discard(String refused) {
    long now = nanoTime.getAsLong();
    if (refused.equals(token) && now - nextDiscard >= 0) {
      token = null;
      nextDiscard = now + BETWEEN_DISCARDS.toNanos();
    }
    return !refused.equals(token);
  }

  private String renew(long now) throws RegistryOutage {
    HttpResponse<byte[]> response = request();
    JsonNode answer = RegistryApi.json(response.body());
    String fresh = answer.path("access_token").asText("");
    if (response.statusCode() != 200 || !RegistrySettings.isOneWord(fresh)) {
      throw new RegistryOutage(
          "%s answers %d with no token for the schema registry (check the keys bearer.auth.*)"
              .formatted(client, response.statusCode()));
    }
    long seconds = answer.path("expires_in").asLong(DEFAULT_LIFETIME.toSeconds());
    long lifetime =
        Duration.ofSeconds(Math.max(0, Math.min(seconds, LONGEST_LIFETIME.toSeconds()))).toNanos();
    expiresAt = now + lifetime;
    renewAt = expiresAt - Math.min(client.margin().toNanos(), lifetime / 2);
    token = fresh;
    return fresh;
  }

  private HttpResponse<byte[]> request() throws RegistryOutage {
    String form =
        "grant_type=client_credentials"
            + (client.scope() == null ? "" : "&scope=" + URLEncoder.encode(client.scope(), UTF_8));
    try {
      return http.send(
          HttpRequest.newBuilder(client.endpoint())
              .timeout(RegistryApi.TIMEOUT)
              .header("Accept", "application/json")
              .header("Authorization", client.authorization())
              .header("Content-Type", "application/x-www-form-urlencoded")
              .POST(HttpRequest.BodyPublishers.ofString(form))
              .build(),
          HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw new RegistryOutage(
          client
              + " cannot be reached ("
              + Failures.rootMessage(e)
              + "), and the schema registry needs its token");
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    }
  }
}
