package io.spillover.app.files.json;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.spillover.study.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves a parser from record to record. The records are objects that follow each other, as in JSON
 * Lines, or the items of a list, which may lie inside a document as it does in an API's answer.
 */
public final class JsonRecords {
  private static final int SEARCHED_DEPTH = 3;
  private static final int MAX_LISTS = 30;

  private final JsonParser parser;
  private final String path;
  private boolean inList;
  private long number;

  /** {@code path} is the dotted name of the list inside each document; empty for the top level. */
  public JsonRecords(JsonParser parser, String path) {
    this.parser = parser;
    this.path = path;
  }

  /** The dotted names of the lists of objects inside a text that is one document; else none. */
  public static List<String> innerLists(JsonParser parser) throws IOException {
    if (parser.nextToken() == JsonToken.START_ARRAY) {
      // The World Bank's API answers with a description of the page, and then the list.
      boolean described = parser.nextToken() == JsonToken.START_OBJECT;
      return described && parser.skipChildren().nextToken() == JsonToken.START_ARRAY
          ? List.of("1")
          : List.of();
    }
    List<String> lists = new ArrayList<>();
    findLists(parser, "", 1, lists);
    // Kafka Connect, pandas and Frictionless describe their columns there.
    lists.remove("schema.fields");
    return parser.nextToken() == null ? lists : List.of();
  }

  /** Moves to the start of the next record, which must then be read whole. False at the end. */
  public boolean next() throws IOException {
    while (true) {
      JsonToken token = parser.nextToken();
      if (token == null) {
        return false;
      }
      if (!inList) {
        token = descend();
        inList = token == JsonToken.START_ARRAY;
        if (inList) {
          continue;
        }
      }
      if (token == JsonToken.START_OBJECT && (inList || path.isEmpty())) {
        number = Math.max(number + 1, inList ? 0 : parser.currentTokenLocation().getLineNr());
        return true;
      }
      if (token != JsonToken.END_ARRAY) {
        throw new JsonParseException(
            parser,
            inList || path.isEmpty()
                ? "a record starts with " + Words.quote(parser.getText()) + " and not with '{'"
                : Words.quote(path) + " is not a list");
      }
      inList = false;
      while (!parser.getParsingContext().inRoot()) {
        parser.nextToken();
      }
    }
  }

  /** The line at which the record starts; in a list, its place from 1. */
  public long number() {
    return number;
  }

  private JsonToken descend() throws IOException {
    for (String step : path.isEmpty() ? new String[0] : path.split("\\.", -1)) {
      if (!enter(step)) {
        throw new JsonParseException(
            parser, "there is no " + Words.quote(path) + ", which the key 'records' names");
      }
    }
    return parser.currentToken();
  }

  /** Moves from the start of an object or a list to its part of this name. */
  private boolean enter(String step) throws IOException {
    boolean object = parser.currentToken() == JsonToken.START_OBJECT;
    if (!parser.currentToken().isStructStart()) {
      return false;
    }
    for (long item = 0; !parser.nextValue().isStructEnd(); item++) {
      if (step.equals(object ? parser.currentName() : String.valueOf(item))) {
        return true;
      }
      parser.skipChildren();
    }
    return false;
  }

  private static void findLists(JsonParser parser, String prefix, int depth, List<String> lists)
      throws IOException {
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT && depth < SEARCHED_DEPTH) {
        findLists(parser, prefix + key + ".", depth + 1, lists);
      } else if (token == JsonToken.START_ARRAY) {
        if (parser.nextToken() == JsonToken.START_OBJECT && lists.size() < MAX_LISTS) {
          lists.add(prefix + key);
        }
        for (token = parser.currentToken();
            token != JsonToken.END_ARRAY;
            token = parser.nextToken()) {
          parser.skipChildren();
        }
      } else {
        parser.skipChildren();
      }
    }
  }
}
