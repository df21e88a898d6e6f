package io.spillover.app.geo;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.spillover.app.files.TextInput;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the features of a GeoJSON FeatureCollection, one at a time. */
public final class GeoJson {
  private static final JsonMapper JSON = new JsonMapper();
  private static final Pattern MAP_NAME = Pattern.compile("(?i).*\\.(geo|topo)?json(\\.gz)?");

  /** A feature, and the line at which it starts. Parts that it lacks are missing nodes. */
  public record Feature(long line, JsonNode id, JsonNode properties, JsonNode geometry) {}

  private GeoJson() {}

  /** {@code place} is what an error names as the source of the path. */
  public static void read(Path file, String place, Consumer<Feature> receiver) {
    read(file, null, place, receiver);
  }

  /** Without an encoding, the file is in one of Unicode's. */
  public static void read(
      Path file, @Nullable Charset encoding, String place, Consumer<Feature> receiver) {
    try (JsonParser parser =
        encoding == null
            ? JSON.createParser(TextInput.bytes(file))
            : JSON.createParser(TextInput.open(file, encoding))) {
      read(parser, receiver);
    } catch (JsonProcessingException e) {
      throw new UserError(
          "%s %s%s is not JSON (%s); give a GeoJSON file in UTF-8"
              .formatted(
                  place,
                  file,
                  (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr()),
                  Words.shorten(e.getOriginalMessage())),
          e);
    } catch (IOException e) {
      throw TextInput.unreadable(place, file, e);
    }
  }

  public static void read(InputStream bytes, Consumer<Feature> receiver) throws IOException {
    try (JsonParser parser = JSON.createParser(bytes)) {
      read(parser, receiver);
    }
  }

  /** JSON of another kind has no features. */
  private static void read(JsonParser parser, Consumer<Feature> receiver) throws IOException {
    if (parser.nextToken() != JsonToken.START_OBJECT) {
      return;
    }
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.START_ARRAY || !key.equals("features")) {
        parser.skipChildren();
        continue;
      }
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        long line = parser.currentTokenLocation().getLineNr();
        JsonNode feature = JSON.readTree(parser);
        receiver.accept(
            new Feature(
                line, feature.path("id"), feature.path("properties"), feature.path("geometry")));
      }
    }
    if (parser.nextToken() != null) {
      throw new JsonParseException(parser, "more follows the first object");
    }
  }

  public static boolean isMap(Path file) {
    return MAP_NAME.matcher(file.toString()).matches();
  }
}
