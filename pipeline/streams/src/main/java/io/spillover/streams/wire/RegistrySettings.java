package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a schema registry, under the property names of Confluent's clients.
 *
 * @param addresses without credentials or a slash at the end; tried in turn
 * @param authorization the value of the Authorization header
 * @param oauth if given, its tokens take the place of {@code authorization}
 * @param headers further headers of every request
 * @param registers whether to register schemas, or only to look them up
 */
public record RegistrySettings(
    List<String> addresses,
    @Nullable String authorization,
    OAuthTokens.@Nullable Client oauth,
    Map<String, String> headers,
    @Nullable SSLContext tls,
    boolean registers) {
  public static final String URL = "schema.registry.url";

  private static final String PREFIX = "schema.registry.";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final String SOURCE = "bearer.auth.credentials.source";
  private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
  private static final String MARGIN = "bearer.auth.cache.expiry.buffer.seconds";
  private static final String REGISTERS = "auto.register.schemas";
  private static final Map<String, String> HEADER_BY_KEY =
      Map.of(
          "bearer.auth.logical.cluster",
          "target-sr-cluster",
          "bearer.auth.identity.pool.id",
          "Confluent-Identity-Pool-Id");

  /** Whether a property is for the registry, and so for no Kafka client. */
  public static boolean owns(String key) {
    return key.startsWith(PREFIX)
        || key.startsWith("basic.auth.")
        || key.startsWith("bearer.auth.")
        || key.equals(REGISTERS);
  }

  /** {@code urls} are separated by commas. */
  public static RegistrySettings of(String urls, Map<String, String> properties) {
    List<String> addresses = new ArrayList<>();
    String userInfo = get(properties, USER_INFO);
    for (String url : urls.split(",", -1)) {
      URI address = address("the schema registry's address", url.strip());
      addresses.add(
          address.getScheme()
              + "://"
              + address.getRawAuthority().replaceFirst(".*@", "")
              + address.getRawPath().replaceFirst("/+$", ""));
      if (userInfo == null && address.getRawUserInfo() != null) {
        userInfo = URLDecoder.decode(address.getRawUserInfo().replace("+", "%2B"), UTF_8);
      }
    }
    Map<String, String> headers = new HashMap<>();
    HEADER_BY_KEY.forEach(
        (key, header) -> {
          String value = get(properties, key);
          if (value != null) {
            // Several identity pools are separated by commas.
            headers.put(header, oneWord(key, value.replace(", ", ",")));
          }
        });
    String token = get(properties, TOKEN);
    return new RegistrySettings(
        addresses,
        token != null
            ? "Bearer " + oneWord(TOKEN, token)
            : userInfo != null ? basic(userInfo) : null,
        oauth(properties),
        headers,
        tls(properties),
        !"false".equalsIgnoreCase(properties.get(REGISTERS)));
  }

  @Override
  public String toString() {
    return String.join(",", addresses);
  }

  /** No message quotes the text, which may hold a password. */
  private static URI address(String what, String url) {
    UserError refusal =
        new UserError(what + " is no http or https URL; write it like https://example.org:8081");
    try {
      URI address = new URI(url);
      if (address.getHost() == null || !String.valueOf(address.getScheme()).matches("https?")) {
        throw refusal;
      }
      return address;
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }

  /** Whether a header can hold it. */
  static boolean isOneWord(String text) {
    return text.matches("[!-~]+");
  }

  private static String oneWord(String key, String value) {
    if (!isOneWord(value)) {
      throw new UserError(key + " is not one word of ASCII; give the value alone");
    }
    return value;
  }

  /** With or without the prefix, as Confluent's clients take it; an empty value is none. */
  private static @Nullable String get(Map<String, String> properties, String key) {
    String value = properties.getOrDefault(key, properties.get(PREFIX + key));
    return value == null || value.isEmpty() ? null : value;
  }

  private static String basic(String userInfo) {
    return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
  }

  private static OAuthTokens.@Nullable Client oauth(Map<String, String> properties) {
    String source = get(properties, SOURCE);
    boolean hasToken = get(properties, TOKEN) != null;
    if (!"OAUTHBEARER".equalsIgnoreCase(source)
        && (source != null || hasToken || get(properties, ISSUER) == null)) {
      if (source != null && !hasToken && !source.equalsIgnoreCase("STATIC_TOKEN")) {
        throw new UserError(
            SOURCE
                + " is "
                + Words.quote(source)
                + "; give OAUTHBEARER with the keys bearer.auth.client.*, or STATIC_TOKEN");
      }
      return null;
    }
    String margin = Objects.requireNonNullElse(get(properties, MARGIN), "300");
    if (!margin.matches("\\d{1,4}")) {
      throw new UserError(MARGIN + " is " + Words.quote(margin) + "; give seconds, such as 300");
    }
    return new OAuthTokens.Client(
        address(ISSUER, forOAuth(properties, ISSUER)),
        basic(
            forOAuth(properties, "bearer.auth.client.id")
                + ":"
                + forOAuth(properties, "bearer.auth.client.secret")),
        get(properties, "bearer.auth.scope"),
        Duration.ofSeconds(Integer.parseInt(margin)));
  }

  private static String forOAuth(Map<String, String> properties, String key) {
    String value = get(properties, key);
    if (value == null) {
      throw new UserError(
          "OAuth for the schema registry needs " + key + "; add it to --kafka-config");
    }
    return value;
  }

  /** The keys {@code schema.registry.ssl.*} mean what Kafka's {@code ssl.*} do. */
  private static @Nullable SSLContext tls(Map<String, String> properties) {
    Map<String, String> keys = new HashMap<>();
    properties.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX + "ssl.")) {
            keys.put(key.substring(PREFIX.length()), value);
          }
        });
    if (keys.isEmpty()) {
      return null;
    }
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(keys));
      return factory.sslContext();
    } catch (KafkaException e) {
      throw new UserError(
          "cannot set up TLS to the schema registry: "
              + Failures.rootMessage(e)
              + "; check the keys schema.registry.ssl.*",
          e);
    }
  }
}
