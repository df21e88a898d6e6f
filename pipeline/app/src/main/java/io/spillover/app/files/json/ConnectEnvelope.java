package io.spillover.app.files.json;

import io.spillover.app.files.cells.LogicalTimes;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.series.FileFormat;
import java.time.DateTimeException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Unwraps the {@code {"schema": …, "payload": …}} that Kafka Connect's JSON converter writes. */
final class ConnectEnvelope {
  static final String SCHEMA = "schema";
  static final String PAYLOAD = "payload";

  private static final String DECIMAL = "org.apache.kafka.connect.data.Decimal";
  private static final String INVALID = "\uFFFD(not of the type that its schema states)";

  private final Map<String, String> envelope;
  private final Set<String> numbers;
  private final FileFormat format;
  private final Map<String, String> cells = new HashMap<>();

  private ConnectEnvelope(Map<String, String> envelope, Set<String> numbers, FileFormat format) {
    this.envelope = envelope;
    this.numbers = numbers;
    this.format = format;
  }

  /** Whether the cells of an object with two fields are an envelope's. Its schema may be null. */
  static boolean wraps(Map<String, String> cells) {
    String payload = cells.get(PAYLOAD);
    return ("".equals(payload) || JsonFields.OBJECT.equals(payload))
        && ("".equals(cells.get(SCHEMA)) || cells.containsKey(SCHEMA + ".type"));
  }

  /**
   * The payload's cells, with times and decimals as text.
   *
   * @param numbers the names of the cells that were JSON numbers, since base64 may be all digits
   */
  static Map<String, String> unwrap(
      Map<String, String> envelope, Set<String> numbers, FileFormat format) {
    ConnectEnvelope reader = new ConnectEnvelope(envelope, numbers, format);
    envelope.forEach(
        (name, cell) -> {
          if (name.startsWith(PAYLOAD + ".")) {
            reader.cells.put(name.substring(PAYLOAD.length() + 1), cell);
          }
        });
    reader.convertFields(SCHEMA, "");
    return reader.cells;
  }

  private void convertFields(String struct, String prefix) {
    for (int i = 0; envelope.containsKey(struct + ".fields." + i); i++) {
      String field = struct + ".fields." + i;
      convert(field, prefix + envelope.get(field + ".field"));
    }
  }

  private void convert(String schema, String name) {
    String cell = cells.getOrDefault(name, "");
    String type = envelope.get(schema + ".name");
    if (cell.equals(JsonFields.OBJECT)) {
      convertFields(schema, name + ".");
    } else if (cell.equals(JsonFields.LIST)) {
      for (int i = 0; cells.containsKey(name + "." + i); i++) {
        convert(schema + ".items", name + "." + i);
      }
    } else if (type != null && !cell.isEmpty()) {
      cells.put(name, text(schema, type, cell, numbers.contains(PAYLOAD + "." + name)));
    }
  }

  private String text(String schema, String type, String cell, boolean number) {
    try {
      if (type.equals(DECIMAL)) {
        int scale = Integer.parseInt(envelope.getOrDefault(schema + ".parameters.scale", ""));
        return number
            ? cell
            : Numbers.textOfDecimal(Base64.getDecoder().decode(cell), scale, format);
      }
      boolean time = number && LogicalTimes.text(type, 0) != null;
      return time ? Objects.requireNonNull(LogicalTimes.text(type, Long.parseLong(cell))) : cell;
    } catch (IllegalArgumentException | DateTimeException e) {
      return INVALID;
    }
  }
}
