package io.spillover.app.cli.options;

import io.spillover.streams.wire.RegistrySettings;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the file of {@code --kafka-config}. */
public final class KafkaConfigFile {
  private KafkaConfigFile() {}

  public static Map<String, String> read(Path file, UnaryOperator<@Nullable String> environment) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(TextFiles.decode(Files.readAllBytes(file))));
    } catch (IOException | IllegalArgumentException e) {
      throw new UserError(
          "--kafka-config " + file + " cannot be read; give a UTF-8 file of key=value lines", e);
    }
    // Kafka's own providers use the same notation.
    boolean forKafka = properties.containsKey("config.providers");
    Map<String, String> settings = new HashMap<>();
    for (String name : properties.stringPropertyNames()) {
      String key = Ids.trim(name);
      String value = properties.getProperty(name).strip();
      settings.put(
          key,
          forKafka && !RegistrySettings.owns(key)
              ? value
              : Secrets.resolve(file, key, value, environment));
    }
    return settings;
  }
}
