package io.spillover.app.maps;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of a feature or a geometry of GeoJSON or TopoJSON, which may come in any order. */
final class JsonObject {
  /** Stands between the items of a property that is a list. */
  static final String LIST_SEPARATOR = "|";

  private static final int MAX_DEPTH = 10;
  private static final int MAX_LIST_LENGTH = 10_000;
  private static final int BYTES_FOR_A_MEMBER = 150;

  final Map<String, String> properties = new LinkedHashMap<>();

  /** A feature's geometry, or those of a collection. */
  final List<JsonObject> parts = new ArrayList<>(1);

  String type = "";
  @Nullable JsonNumbers coordinates;
  @Nullable JsonNumbers arcs;

  private final LayerBuilder layer;
  private final int depth;
  private String id = "";

  /** What this object holds, until it has become a feature. */
  private long bytes = BYTES_FOR_A_MEMBER;

  JsonObject(LayerBuilder layer, int depth) {
    this.layer = layer;
    this.depth = depth;
  }

  /** Reads the value at which a parser stands. Any but an object has no members. */
  static JsonObject read(JsonParser parser, LayerBuilder layer, int depth) throws IOException {
    JsonObject object = new JsonObject(layer, depth);
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      object.type = scalar(parser);
      return object;
    }
    if (depth > MAX_DEPTH) {
      throw MapException.damaged("its geometries are nested more than " + MAX_DEPTH + " deep");
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      object.readMember(key, parser);
    }
    return object;
  }

  /** Reads the value of a member, at which a parser stands. */
  void readMember(String key, JsonParser parser) throws IOException {
    switch (key) {
      case "type" -> type = scalar(parser);
      case "id" -> id = scalar(parser);
      case "properties" -> readProperties(parser);
      case "coordinates" -> coordinates = numbers(parser, true);
      case "arcs" -> arcs = numbers(parser, false);
      case "geometry" -> addPart(parser);
      case "geometries" -> {
        if (parser.currentToken() == JsonToken.START_ARRAY) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            addPart(parser);
          }
        } else {
          parser.skipChildren();
        }
      }
      default -> parser.skipChildren();
    }
  }

  /** The properties, with the object's own id as {@code id} unless one has that name. */
  Map<String, String> cells() {
    if (!id.isEmpty() && properties.keySet().stream().noneMatch("id"::equalsIgnoreCase)) {
      Map<String, String> cells = new LinkedHashMap<>(Map.of("id", id));
      cells.putAll(properties);
      return cells;
    }
    return properties;
  }

  long bytes() {
    return bytes;
  }

  private JsonNumbers numbers(JsonParser parser, boolean positions) throws IOException {
    JsonNumbers numbers = JsonNumbers.read(parser, positions, layer);
    hold(numbers.bytes());
    return numbers;
  }

  private void addPart(JsonParser parser) throws IOException {
    JsonObject part = read(parser, layer, depth + 1);
    hold(part.bytes);
    parts.add(part);
  }

  private void readProperties(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      String value = parser.nextToken() == JsonToken.START_ARRAY ? list(parser) : scalar(parser);
      hold(BYTES_FOR_A_MEMBER + 2L * (key.length() + value.length()));
      properties.put(key, value);
    }
  }

  private void hold(long more) throws MapException {
    bytes += more;
    layer.requireRoom(bytes);
  }

  private static String list(JsonParser parser) throws IOException {
    StringBuilder text = new StringBuilder();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      String item = scalar(parser);
      if (!item.isEmpty() && text.length() < MAX_LIST_LENGTH) {
        text.append(text.isEmpty() ? "" : LIST_SEPARATOR).append(item);
      }
    }
    return text.toString();
  }

  /** Empty for null, a list or an object. */
  private static String scalar(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    parser.skipChildren();
    if (token == JsonToken.VALUE_NUMBER_FLOAT) {
      return LayerBuilder.text(parser.getDoubleValue());
    }
    return token.isScalarValue() && token != JsonToken.VALUE_NULL ? parser.getText() : "";
  }
}
