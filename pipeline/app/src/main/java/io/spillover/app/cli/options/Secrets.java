package io.spillover.app.cli.options;

import io.spillover.study.UserError;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/** Secrets that come from files or the environment. No message here quotes one. */
final class Secrets {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(env|file):([^}]+)}");
  private static final int MAX_BYTES = 1 << 20;
  private static final int MIN_KEY_LENGTH = 16;

  private Secrets() {}

  /** The secret in an option's file, or else in a variable; null if neither is given. */
  static @Nullable String optional(String option, @Nullable Path file, String variable) {
    String secret = file != null ? read(option, file) : System.getenv(variable);
    return secret == null || (secret.isEmpty() && file == null) ? null : secret.strip();
  }

  /** The same, for a secret that the user makes up, which must be too long to guess. */
  static @Nullable String key(String noun, String option, @Nullable Path file, String variable) {
    String key = optional(option, file, variable);
    if (key != null && (key.length() < MIN_KEY_LENGTH || !key.matches("[!-~]+"))) {
      throw new UserError(
          "the %s in %s is not one word of at least %d ASCII characters; make one with 'openssl rand -hex 32'"
              .formatted(noun, file == null ? variable : file, MIN_KEY_LENGTH));
    }
    return key;
  }

  /** Fills in each {@code ${env:NAME}} and {@code ${file:PATH}}; paths are relative to the file. */
  static String resolve(
      Path file, String key, String value, UnaryOperator<@Nullable String> environment) {
    String place = file + ": " + key;
    boolean jaas = key.endsWith(SaslConfigs.SASL_JAAS_CONFIG);
    String resolved =
        REFERENCE
            .matcher(value)
            .replaceAll(
                reference -> {
                  String name = reference.group(2);
                  String secret =
                      reference.group(1).equals("file")
                          ? read(place, file.resolveSibling(name))
                          : environment.apply(name);
                  if (secret == null) {
                    throw new UserError(place + ": the variable " + name + " is not set; set it");
                  }
                  // Unless it is the whole entry, it stands between JAAS's quotes.
                  boolean quoted = jaas && !reference.group().equals(value);
                  return Matcher.quoteReplacement(
                      quoted ? secret.replace("\\", "\\\\").replace("\"", "\\\"") : secret);
                });
    if (jaas) {
      checkJaas(place, resolved);
    }
    return resolved;
  }

  /** A file's text, without the line break or the byte-order mark that an editor adds. */
  static String read(String place, Path file) {
    try (InputStream bytes = Files.newInputStream(file)) {
      return TextFiles.decode(bytes.readNBytes(MAX_BYTES)).replaceFirst("[\\r\\n]+$", "");
    } catch (IOException e) {
      throw new UserError(
          place + ": " + file + " cannot be read as UTF-8 text; check the path and its permissions",
          e);
    }
  }

  /** Kafka's own error message would quote the entry, and so the secret. */
  private static void checkJaas(String place, String entry) {
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(entry)));
    } catch (IllegalArgumentException | KafkaException e) {
      throw new UserError(
          place
              + " is not a JAAS entry that Kafka accepts; write it like"
              + " org.apache.kafka.common.security.scram.ScramLoginModule required"
              + " username=\"NAME\" password=\"${env:PASSWORD}\";");
    }
  }
}
