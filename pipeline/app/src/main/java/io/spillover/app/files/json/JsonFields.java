package io.spillover.app.files.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Flattens one JSON object to cells of text. {@code {"a": {"b": 1}, "c": [2, 3]}} has the cells
 * {@code a.b}, {@code c.0} and {@code c.1}. A null is an empty cell.
 */
public final class JsonFields {
  /** Makes parsers that bound the length of a text, and take Python's NaN for a missing number. */
  public static final JsonFactory PARSERS =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(TableLimits.MAX_ROW_CHARACTERS)
                  .build())
          .build();

  // No id or number may hold U+FFFD, so a row is rejected if a series reads one of these cells.
  static final String LIST = "\uFFFD(a list)";
  static final String OBJECT = "\uFFFD(an object)";
  private static final String REPEATED = "\uFFFD(given twice)";

  private static final int MAX_ITEMS = 10;
  private static final int MAX_DEPTH = 16;

  private final JsonParser parser;
  private final FileFormat format;
  private final Map<String, String> cells = new HashMap<>();
  private final Set<String> payloadNumbers = new HashSet<>();
  private String topField = "";
  private int topFields;
  private long characters;

  private JsonFields(JsonParser parser, FileFormat format) {
    this.parser = parser;
    this.format = format;
  }

  /**
   * Reads the object at whose start the parser stands, up to its end. Of a list, the first ten
   * items are read, unless they are lists too. Kafka Connect's envelope gives the cells of its
   * payload.
   *
   * @param format decides the decimal mark with which numbers are written
   * @return the cells by name, in no order
   */
  public static Map<String, String> flatten(JsonParser parser, FileFormat format)
      throws IOException {
    JsonFields fields = new JsonFields(parser, format);
    fields.readObject("", 1);
    return fields.topFields == 2 && ConnectEnvelope.wraps(fields.cells)
        ? ConnectEnvelope.unwrap(fields.cells, fields.payloadNumbers, format)
        : fields.cells;
  }

  /** The cells of a message, which must be one object and nothing more. */
  public static Map<String, String> ofMessage(byte[] value, FileFormat format) throws IOException {
    Charset encoding = format.encoding();
    // As in a file, broken UTF-8 becomes U+FFFD, and spoils only the cell that it is in.
    String text = new String(value, encoding == null ? StandardCharsets.UTF_8 : encoding);
    try (JsonParser parser =
        PARSERS.createParser(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new JsonParseException(parser, "it does not start with '{'");
      }
      Map<String, String> cells = flatten(parser, format);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more follows its first object");
      }
      return cells;
    }
  }

  /** Why a text could not be read, without what the parser says of its own settings. */
  public static String problem(IOException failure) {
    if (failure instanceof JsonEOFException) {
      return "it is cut short";
    }
    return failure instanceof JsonProcessingException json
        ? json.getOriginalMessage()
            .replaceAll("(?s)(, from `|: enable `| \\((for|start marker)).*", "")
        : String.valueOf(failure.getMessage());
  }

  /** Whether a cell stands for a list or an object, whose parts have cells of their own. */
  public static boolean isContainer(String cell) {
    return cell.equals(LIST) || cell.equals(OBJECT);
  }

  private void readObject(String prefix, int depth) throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (depth == 1) {
        topField = key;
        topFields++;
      }
      parser.nextToken();
      readValue(prefix.isEmpty() ? Ids.normalize(key) : prefix + Ids.normalize(key), depth, false);
    }
  }

  private void readList(String prefix, int depth) throws IOException {
    for (long item = 0; parser.nextToken() != JsonToken.END_ARRAY; item++) {
      if (item < MAX_ITEMS || topField.equals(ConnectEnvelope.SCHEMA)) {
        readValue(prefix + item, depth, true);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void readValue(String name, int depth, boolean inList) throws IOException {
    JsonToken token = parser.currentToken();
    if (!token.isStructStart()) {
      put(name, scalar(token));
      if (token.isNumeric() && topField.equals(ConnectEnvelope.PAYLOAD)) {
        payloadNumbers.add(name);
      }
      return;
    }
    boolean list = token == JsonToken.START_ARRAY;
    put(name, list ? LIST : OBJECT);
    if (depth == MAX_DEPTH || (list && inList)) {
      parser.skipChildren();
    } else if (list) {
      readList(name + ".", depth + 1);
    } else {
      readObject(name + ".", depth + 1);
    }
  }

  private String scalar(JsonToken token) throws IOException {
    return switch (token) {
      case VALUE_NULL -> "";
      case VALUE_NUMBER_FLOAT -> Numbers.text(parser.getDoubleValue(), format);
      default -> Ids.trim(parser.getText());
    };
  }

  private void put(String name, String cell) throws JsonParseException {
    cells.merge(name, cell, (first, second) -> first.equals(second) ? first : REPEATED);
    characters += name.length() + cell.length();
    if (cells.size() > TableLimits.MAX_COLUMNS || characters > TableLimits.MAX_ROW_CHARACTERS) {
      throw new JsonParseException(
          parser,
          "the record has more than %s or %s"
              .formatted(
                  Words.count(TableLimits.MAX_COLUMNS, "field"),
                  Words.count(TableLimits.MAX_ROW_CHARACTERS, "character")));
    }
  }
}
