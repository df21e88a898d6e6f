package io.spillover.app.maps;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Nested JSON lists of numbers, as coordinates and the references to arcs are. A list of positions
 * is kept as one array, so that a vertex takes no object.
 */
final class JsonNumbers {
  private static final int MAX_DEPTH = 4;
  private static final int BYTES_FOR_A_LIST = 100;
  private static final double[] NONE = {};

  /** 1 for a list of numbers, 2 for one of positions, 3 for one of other lists; else −1. */
  private final int depth;

  /** Of positions, x and y in turn. */
  private final double[] numbers;

  private final List<JsonNumbers> items;

  private JsonNumbers(int depth, double[] numbers, List<JsonNumbers> items) {
    this.depth = depth;
    this.numbers = numbers;
    this.items = items;
  }

  /**
   * Reads the value at which a parser stands.
   *
   * @param positions whether the innermost lists are positions, and not the numbers of arcs
   */
  static JsonNumbers read(JsonParser parser, boolean positions, LayerBuilder layer)
      throws IOException {
    return new Reader(parser, positions, layer).value(0);
  }

  /** About how much of the heap it takes. */
  long bytes() {
    return BYTES_FOR_A_LIST
        + (long) Double.BYTES * numbers.length
        + items.stream().mapToLong(JsonNumbers::bytes).sum();
  }

  boolean isEmpty() {
    return depth > 0 && numbers.length == 0 && items.isEmpty();
  }

  /** The numbers, if they lie so many lists deep. */
  double @Nullable [] numbers(int expectedDepth) {
    return isEmpty() || (depth == expectedDepth && items.isEmpty()) ? numbers : null;
  }

  /** The items, if this is a list of lists that are not positions. */
  @Nullable List<JsonNumbers> items() {
    return depth > 0 && numbers.length == 0 ? items : null;
  }

  private static final class Reader {
    private final JsonParser parser;
    private final boolean positions;
    private final LayerBuilder layer;
    private long bytes;

    Reader(JsonParser parser, boolean positions, LayerBuilder layer) {
      this.parser = parser;
      this.positions = positions;
      this.layer = layer;
    }

    JsonNumbers value(int level) throws IOException {
      if (parser.currentToken() != JsonToken.START_ARRAY || level == MAX_DEPTH) {
        parser.skipChildren();
        return new JsonNumbers(-1, NONE, List.of());
      }
      double[] numbers = new double[2];
      int count = 0;
      int ofPositions = 0;
      boolean mixed = false;
      List<JsonNumbers> items = new ArrayList<>(0);
      for (JsonToken token = parser.nextToken();
          token != JsonToken.END_ARRAY;
          token = parser.nextToken()) {
        if (count + 2 > numbers.length) {
          // Both arrays are held while one is copied to the other.
          layer.requireRoom(bytes + 3L * Double.BYTES * numbers.length);
          numbers = Arrays.copyOf(numbers, 2 * numbers.length);
        }
        if (token.isNumeric()) {
          numbers[count++] = parser.getDoubleValue();
        } else if (token == JsonToken.VALUE_NULL && positions && count >= 2 && ofPositions == 0) {
          // Some programs write a height that is missing.
          numbers[count++] = Double.NaN;
        } else {
          JsonNumbers item = value(level + 1);
          if (positions && item.depth == 1 && item.numbers.length >= 2) {
            numbers[count++] = item.numbers[0];
            numbers[count++] = item.numbers[1];
            ofPositions += 2;
          } else {
            mixed |= item.depth < 0;
            items.add(item);
            bytes += BYTES_FOR_A_LIST + (long) Double.BYTES * item.numbers.length;
            layer.requireRoom(bytes);
          }
        }
      }
      mixed |= count > 0 && (!items.isEmpty() || (ofPositions > 0 && ofPositions != count));
      int depth = mixed ? -1 : ofPositions > 0 ? 2 : items.isEmpty() ? 1 : 3;
      return new JsonNumbers(
          depth, count == numbers.length ? numbers : Arrays.copyOf(numbers, count), items);
    }
  }
}
