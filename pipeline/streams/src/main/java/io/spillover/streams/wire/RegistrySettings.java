package io.spillover.streams.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
 * @param registers whether to register schemas, or only to look them up
 */
public record RegistrySettings(
    List<String> addresses,
    @Nullable String authorization,
    @Nullable SSLContext tls,
    boolean registers) {
  public static final String URL = "schema.registry.url";

  private static final String PREFIX = "schema.registry.";
  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final String REGISTERS = "auto.register.schemas";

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
    String userInfo = properties.getOrDefault(USER_INFO, properties.get(PREFIX + USER_INFO));
    for (String url : urls.split(",", -1)) {
      URI address = address(url.strip());
      addresses.add(
          address.getScheme()
              + "://"
              + address.getRawAuthority().replaceFirst(".*@", "")
              + address.getRawPath().replaceFirst("/+$", ""));
      if (userInfo == null && address.getRawUserInfo() != null) {
        userInfo = URLDecoder.decode(address.getRawUserInfo().replace("+", "%2B"), UTF_8);
      }
    }
    return new RegistrySettings(
        addresses,
        authorization(properties.get(TOKEN), userInfo),
        tls(properties),
        !"false".equalsIgnoreCase(properties.get(REGISTERS)));
  }

  @Override
  public String toString() {
    return String.join(",", addresses);
  }

  /** No message quotes the text, which may hold a password. */
  private static URI address(String url) {
    UserError refusal =
        new UserError(
            "the schema registry's address is no http or https URL; write it like"
                + " https://registry:8081");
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

  private static @Nullable String authorization(@Nullable String token, @Nullable String userInfo) {
    if (token != null && !token.matches("[!-~]+")) {
      throw new UserError(TOKEN + " is not one word of ASCII; give the token alone");
    }
    if (token != null) {
      return "Bearer " + token;
    }
    return userInfo == null
        ? null
        : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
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
