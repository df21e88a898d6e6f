package io.spillover.app.files.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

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
  private static final String LIST = "\uFFFD(a list)";
  private static final String OBJECT = "\uFFFD(an object)";
  private static final String REPEATED = "\uFFFD(given twice)";

  private static final int MAX_ITEMS = 10;
  private static final int MAX_DEPTH = 16;

  private final JsonParser parser;
  private final FileFormat format;
  private final Map<String, String> cells = new HashMap<>();
  private long characters;

  private JsonFields(JsonParser parser, FileFormat format) {
    this.parser = parser;
    this.format = format;
  }

  /**
   * Reads the object at whose start the parser stands, up to its end. Of a list, the first ten
   * items are read, unless they are lists too.
   *
   * @param format decides the decimal mark with which numbers are written
   * @return the cells by name, in no order
   */
  public static Map<String, String> flatten(JsonParser parser, FileFormat format)
      throws IOException {
    JsonFields fields = new JsonFields(parser, format);
    fields.readObject("", 1);
    return fields.cells;
  }

  /** Whether a cell stands for a list or an object, whose parts have cells of their own. */
  public static boolean isContainer(String cell) {
    return cell.equals(LIST) || cell.equals(OBJECT);
  }

  private void readObject(String prefix, int depth) throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      readValue(prefix.isEmpty() ? Ids.normalize(key) : prefix + Ids.normalize(key), depth, false);
    }
  }

  private void readList(String prefix, int depth) throws IOException {
    for (long item = 0; parser.nextToken() != JsonToken.END_ARRAY; item++) {
      if (item < MAX_ITEMS) {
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
