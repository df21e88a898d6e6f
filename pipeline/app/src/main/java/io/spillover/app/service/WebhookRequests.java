package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.schemas.Alert;
import io.spillover.streams.wire.AvroJson;
import io.spillover.study.Digest;
import io.spillover.study.UserError;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Makes the request that posts an alert. It holds secrets, and gives away only the host. */
public final class WebhookRequests {
  private static final String HMAC = "HmacSHA256";

  /**
   * What Slack or Teams would take for emphasis, code, a link, an emoji or a mention. An underscore
   * inside a word is none, nor is a colon before a space.
   */
  private static final Pattern MARKUP =
      Pattern.compile("[*~`\\[\\]\\\\@]|(?<![\\p{L}\\d])_|_(?![\\p{L}\\d])|:(?! )");

  private static final int TO_FULL_WIDTH = '！' - '!';

  private final URI address;
  private final @Nullable String authorization;
  private final @Nullable String secret;
  private final String study;

  /**
   * Checks the address.
   *
   * @param address may hold {@code user:password@}, for Basic authentication
   * @param authorization the value of that header, if the address has no user
   * @param secret the key of the signature
   */
  public WebhookRequests(
      String address, @Nullable String authorization, @Nullable String secret, String study) {
    URI whole;
    try {
      whole = HttpRequest.newBuilder(new URI(new URI(address).toASCIIString())).build().uri();
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new UserError(
          "the webhook is not an http or https address; write it like https://example.org/alerts,"
              + " and percent-encode any user and password in it");
    }
    String login = whole.getRawUserInfo();
    if (login != null && authorization != null) {
      throw new UserError(
          "the webhook has both a user in its address and an authorization header; remove one");
    }
    this.address =
        login == null ? whole : URI.create(whole.toString().replaceFirst("//[^@]*@", "//"));
    this.authorization = login == null ? authorization : basic(login);
    this.secret = secret;
    this.study = study;
  }

  String host() {
    return address.getHost();
  }

  HttpRequest of(Alert alert, Instant now) {
    String body =
        AvroJson.object(alert, List.of(Map.entry("study", study), Map.entry("text", text(alert))));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address)
            .header("Content-Type", "application/json")
            .header(
                "Idempotency-Key",
                Digest.of(study, alert.getId().toString(), Long.toString(alert.getRevision())))
            .POST(HttpRequest.BodyPublishers.ofString(body, UTF_8));
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    if (secret != null) {
      String timestamp = Long.toString(now.getEpochSecond());
      request
          .header("Spillover-Timestamp", timestamp)
          .header("Spillover-Signature", "sha256=" + hmac(secret, timestamp + "." + body));
    }
    return request.build();
  }

  /**
   * One line for a chat. Slack and Teams share entities for {@code & < >}, but no escape for other
   * markup, so those characters become their full-width forms.
   */
  private String text(Alert alert) {
    String line =
        "Spillover, %s: %s %s (%s). %s"
            .formatted(
                study, alert.getAlert(), alert.getEvent(), alert.getSeverity(), alert.getMessage())
            .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    return MARKUP
        .matcher(line)
        .replaceAll(mark -> Character.toString(mark.group().charAt(0) + TO_FULL_WIDTH))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  /** Decodes byte for byte; a plus sign is no space here. */
  private static String basic(String login) {
    String decoded =
        URLDecoder.decode(
            (login.contains(":") ? login : login + ":").replace("+", "%2B"), ISO_8859_1);
    return "Basic " + Base64.getEncoder().encodeToString(decoded.getBytes(ISO_8859_1));
  }

  private static String hmac(String key, String text) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(key.getBytes(UTF_8), HMAC));
      return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has " + HMAC, e);
    }
  }
}
