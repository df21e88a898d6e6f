package io.spillover.app.files.formats;

import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.LogicalTimes;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Flattens one Avro record to cells of text. The fields of a nested record have dotted names. A
 * record inside itself, a list and a map are each one cell.
 */
public final class AvroFields {
  private static final int MAX_DEPTH = 16;
  private static final String CONNECT_DECIMAL = "org.apache.kafka.connect.data.Decimal";

  private final FileFormat format;
  private final BiConsumer<String, String> cells;
  private final Deque<String> enclosing = new ArrayDeque<>();
  private int count;

  private AvroFields(FileFormat format, BiConsumer<String, String> cells) {
    this.format = format;
    this.cells = cells;
  }

  /**
   * The names of a record's cells, in the schema's order.
   *
   * @throws AvroRuntimeException if it is no record, or has too many
   */
  public static List<String> names(Schema schema) {
    List<String> names = new ArrayList<>();
    new AvroFields(FileFormat.DETECTED, (name, cell) -> names.add(name)).visit(schema, null, "");
    return names;
  }

  /** The cells by name. A null is an empty cell, and so is each field of a null record. */
  public static Map<String, String> flatten(GenericRecord record, FileFormat format) {
    Map<String, String> cells = new HashMap<>();
    new AvroFields(format, cells::put).visit(record.getSchema(), record, "");
    return cells;
  }

  /** In the order of {@link #names}. */
  static List<String> cells(GenericRecord record, FileFormat format) {
    List<String> cells = new ArrayList<>();
    new AvroFields(format, (name, cell) -> cells.add(cell)).visit(record.getSchema(), record, "");
    return cells;
  }

  private void visit(Schema schema, @Nullable GenericRecord record, String prefix) {
    enclosing.push(schema.getFullName());
    for (Schema.Field field : schema.getFields()) {
      if (++count > TableLimits.MAX_COLUMNS) {
        throw new AvroRuntimeException(
            "it has more than " + Words.count(TableLimits.MAX_COLUMNS, "field"));
      }
      Object datum = record == null ? null : record.get(field.pos());
      String name = prefix.isEmpty() ? field.name() : prefix + field.name();
      Schema inner = withoutNull(field.schema());
      if (inner.getType() == Schema.Type.RECORD
          && enclosing.size() < MAX_DEPTH
          && !enclosing.contains(inner.getFullName())) {
        visit(inner, (GenericRecord) datum, name + ".");
      } else {
        cells.accept(name, datum == null ? "" : text(datum, inner));
      }
    }
    enclosing.pop();
  }

  private static Schema withoutNull(Schema schema) {
    if (!schema.isUnion() || schema.getTypes().size() != 2 || !schema.isNullable()) {
      return schema;
    }
    return schema.getTypes().get(schema.getTypes().get(0).isNullable() ? 1 : 0);
  }

  private String text(Object datum, Schema declared) {
    Schema schema =
        declared.isUnion()
            ? declared.getTypes().get(GenericData.get().resolveUnion(declared, datum))
            : declared;
    LogicalType logical = schema.getLogicalType();
    String type = logical != null ? logical.getName() : schema.getProp("connect.name");
    if (logical instanceof LogicalTypes.Decimal decimal) {
      return Numbers.textOfDecimal(bytes(datum), decimal.getScale(), format);
    }
    if (CONNECT_DECIMAL.equals(type)
        && datum instanceof ByteBuffer
        && schema.getObjectProp("connect.parameters") instanceof Map<?, ?> parameters) {
      return Numbers.textOfDecimal(
          bytes(datum), Integer.parseInt(String.valueOf(parameters.get("scale"))), format);
    }
    if (datum instanceof Double || datum instanceof Float) {
      // A float's 0.1 is 0.1, not the double next to it. Writers of tables use NaN for missing.
      double number = datum instanceof Double wide ? wide : Double.parseDouble(datum.toString());
      return Numbers.text(number, format);
    }
    if (type != null && datum instanceof Number ticks) {
      return Objects.requireNonNullElse(
          LogicalTimes.text(type, ticks.longValue()), datum.toString());
    }
    return datum instanceof ByteBuffer
        ? HexFormat.of().formatHex(bytes(datum))
        : Ids.trim(datum.toString());
  }

  private static byte[] bytes(Object datum) {
    if (datum instanceof GenericFixed fixed) {
      return fixed.bytes();
    }
    ByteBuffer buffer = ((ByteBuffer) datum).duplicate();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }
}
