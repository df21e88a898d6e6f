package io.spillover.app.maps;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.spillover.study.Words;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Reads GeoJSON and TopoJSON, which are in degrees of WGS 84 unless they have a {@code crs}. */
final class JsonMap {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          // Python writes NaN for a number that is missing.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(1 << 24).build())
          .build();

  private static final int RECOGNISED_WITHIN = 1 << 16;

  private final JsonParser parser;
  private final LayerBuilder layer;
  private final JsonObject top;
  private final Map<String, JsonObject> objects = new LinkedHashMap<>();
  private @Nullable JsonNumbers arcs;
  private double @Nullable [] transform;
  private String crs = "EPSG:4326";

  private JsonMap(JsonParser parser, LayerBuilder layer) {
    this.parser = parser;
    this.layer = layer;
    top = new JsonObject(layer, 0);
  }

  /**
   * Whether the first value is an object that shows early on that it is a collection or a topology.
   */
  static boolean recognises(InputStream bytes) throws IOException {
    try (JsonParser parser = JSON.createParser(bytes.readNBytes(RECOGNISED_WITHIN))) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return false;
      }
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (key.equals("type") && value == JsonToken.VALUE_STRING) {
          return List.of("FeatureCollection", "Topology").contains(parser.getText());
        }
        // Keys in alphabetical order put the type last.
        if (value == JsonToken.START_ARRAY && (key.equals("arcs") || key.equals("features"))) {
          JsonToken first = parser.nextToken();
          return key.equals("arcs")
              ? first == JsonToken.START_ARRAY
              : List.of("type", "geometry", "properties", "id", "bbox")
                  .contains(String.valueOf(parser.nextFieldName()));
        }
        parser.skipChildren();
      }
      return false;
    } catch (JsonProcessingException | CharConversionException e) {
      return false;
    }
  }

  /** JSON of another kind has no features. Without an encoding, it is in one of Unicode's. */
  static MapLayer read(
      String name,
      InputStream bytes,
      @Nullable Charset encoding,
      @Nullable String layerName,
      LayerBuilder layer)
      throws IOException {
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(bytes)
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .setInclude(true)
            .get();
    try (JsonParser parser =
        encoding == null || marked.hasBOM()
            ? JSON.createParser(marked)
            : JSON.createParser(new InputStreamReader(marked, encoding.newDecoder()))) {
      JsonMap map = new JsonMap(parser, layer);
      map.read(layerName);
      return layer.build(name, map.crs, false);
    } catch (JsonProcessingException e) {
      throw new MapException(
          "is not JSON (%s%s); give %s, in UTF-8 or with its 'encoding'"
              .formatted(
                  e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr() + ": ",
                  Words.shorten(String.valueOf(e.getOriginalMessage())),
                  MapFile.FORMATS));
    }
  }

  private void read(@Nullable String layerName) throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken start = parser.nextToken();
      boolean isObject = start == JsonToken.START_OBJECT;
      if (key.equals("features") && start == JsonToken.START_ARRAY) {
        readFeatures();
      } else if (key.equals("objects") && isObject) {
        readObjects();
      } else if (key.equals("transform") && isObject) {
        readTransform();
      } else if (key.equals("crs") && isObject) {
        readCrs();
      } else if (key.equals("arcs")) {
        arcs = JsonNumbers.read(parser, true, layer);
        layer.reserve(arcs.bytes());
      } else {
        top.readMember(key, parser);
      }
    }
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "more follows the first object");
    }
    if (!objects.isEmpty()) {
      addTopology(objects.get(MapFile.choose("layer", List.copyOf(objects.keySet()), layerName)));
    } else if (top.coordinates != null || !top.parts.isEmpty()) {
      layer.add(1, top.cells(), JsonShapes.of(top, null, layer));
    }
  }

  private void readFeatures() throws IOException {
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      long line = parser.currentTokenLocation().getLineNr();
      JsonObject feature = JsonObject.read(parser, layer, 0);
      feature.type = feature.parts.isEmpty() ? feature.type : "Feature";
      layer.add(line, feature.cells(), JsonShapes.of(feature, null, layer));
    }
  }

  private void readObjects() throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      JsonObject object = JsonObject.read(parser, layer, 0);
      layer.reserve(object.bytes() + 2L * name.length());
      objects.put(name, object);
    }
  }

  private void readTransform() throws IOException {
    double[] values = {1, 1, 0, 0};
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      double[] pair = JsonNumbers.read(parser, true, layer).numbers(1);
      if (key.equals("scale") || key.equals("translate")) {
        if (pair == null || pair.length < 2) {
          throw MapException.damaged("its " + key + " is not two numbers");
        }
        System.arraycopy(pair, 0, values, key.equals("scale") ? 0 : 2, 2);
      }
    }
    transform = values;
  }

  /** GeoJSON of 2008 names its CRS, and some programs give a code of the EPSG. */
  private void readCrs() throws IOException {
    Map<String, String> named = JsonObject.read(parser, layer, 0).properties;
    String code = named.get("code");
    crs = code != null ? "EPSG:" + code : named.getOrDefault("name", "without a name");
  }

  private void addTopology(@Nullable JsonObject chosen) throws MapException {
    JsonObject object = Objects.requireNonNull(chosen);
    Topology topology = new Topology(arcs, transform, layer);
    long number = 0;
    for (JsonObject feature :
        object.type.equals("GeometryCollection") ? object.parts : List.of(object)) {
      layer.add(++number, feature.cells(), JsonShapes.of(feature, topology, layer));
      topology.endFeature();
    }
  }
}
