package io.spillover.schemas;

import java.util.List;
import org.apache.avro.Schema;

/**
 * Walks a binary value without building it. What passes claims no more bytes or items than it
 * holds, so reading it allocates in proportion to its size. Avro's own skip would not do: it trusts
 * a block's byte count, and so never sees the lengths inside.
 */
final class Bounds {
  private static final int MAX_DEPTH = 32;

  private final byte[] bytes;
  private int position;
  private long itemsLeft;

  private Bounds(byte[] bytes, int offset) {
    this.bytes = bytes;
    position = offset;
    // An item of no width, such as null, counts as a byte.
    itemsLeft = bytes.length;
  }

  /** Where the value that starts at an offset ends; −1 if it is cut short or damaged. */
  static int end(Schema schema, byte[] bytes, int offset) {
    Bounds bounds = new Bounds(bytes, offset);
    return bounds.value(schema, 0) ? bounds.position : -1;
  }

  private boolean value(Schema schema, int depth) {
    return switch (schema.getType()) {
      case NULL -> true;
      case BOOLEAN -> skip(1) && (bytes[position - 1] & ~1) == 0;
      case INT, LONG -> {
        whole();
        yield position <= bytes.length;
      }
      case FLOAT -> skip(Float.BYTES);
      case DOUBLE -> skip(Double.BYTES);
      case FIXED -> skip(schema.getFixedSize());
      case STRING, BYTES -> skip(whole());
      case ENUM -> index(schema.getEnumSymbols().size()) >= 0;
      case UNION -> {
        int branch = index(schema.getTypes().size());
        yield branch >= 0 && value(schema.getTypes().get(branch), depth);
      }
      case RECORD -> depth < MAX_DEPTH && fields(schema.getFields(), depth + 1);
      case ARRAY -> blocks(schema.getElementType(), false, depth);
      case MAP -> blocks(schema.getValueType(), true, depth);
    };
  }

  private boolean fields(List<Schema.Field> fields, int depth) {
    for (Schema.Field field : fields) {
      if (!value(field.schema(), depth)) {
        return false;
      }
    }
    return true;
  }

  private boolean blocks(Schema item, boolean keyed, int depth) {
    for (long count = whole(); count != 0; count = whole()) {
      // A negative count is followed by the block's size in bytes.
      long size = count < 0 ? whole() : 0;
      long items = Math.abs(count);
      if (position > bytes.length || items < 0 || items > itemsLeft) {
        return false;
      }
      itemsLeft -= items;
      int start = position;
      for (long i = 0; i < items; i++) {
        if ((keyed && !skip(whole())) || !value(item, depth)) {
          return false;
        }
      }
      if (count < 0 && size != position - start) {
        return false;
      }
    }
    return true;
  }

  private int index(int size) {
    long index = whole();
    return index >= 0 && index < size ? (int) index : -1;
  }

  private boolean skip(long length) {
    if (length < 0 || length > bytes.length - position) {
      return false;
    }
    position += (int) length;
    return true;
  }

  /** A zigzag varint. A broken one gives −1 and leaves the position past the end. */
  private long whole() {
    long zigzag = 0;
    for (int shift = 0; shift < Long.SIZE && position < bytes.length; shift += 7) {
      byte next = bytes[position++];
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
    position = bytes.length + 1;
    return -1;
  }
}
