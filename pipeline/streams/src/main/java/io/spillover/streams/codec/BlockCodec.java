package io.spillover.streams.codec;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Between the rows of a {@link ResultTable} and the block messages of its topic. A column goes to
 * the field of its name: a variant's may be in the block, and all others are in the block's cells.
 * Value columns that have no field of their own go, in order, to the cell's array.
 */
final class BlockCodec {
  private static final Map<ResultKind, BlockCodec> CODECS = new ConcurrentHashMap<>();

  private final ResultKind kind;
  private final Schema blockSchema;
  private final Schema cellSchema;
  private final String variant;
  private final List<Schema.Field> keyFields = new ArrayList<>();
  private final List<Schema.Field> valueFields = new ArrayList<>();

  private BlockCodec(ResultKind kind) {
    this.kind = kind;
    blockSchema = Topic.of(kind).schemas().get(0);
    cellSchema = blockSchema.getField("cells").schema().getElementType();
    variant = kind.variantColumn().map(Column::name).orElse("");
    Schema.Field arrayField =
        cellSchema.getFields().stream().filter(BlockCodec::isArray).findFirst().orElse(null);
    kind.keyColumns().forEach(column -> keyFields.add(field(column, null)));
    kind.valueColumns().forEach(column -> valueFields.add(field(column, arrayField)));
  }

  static BlockCodec of(ResultKind kind) {
    return CODECS.computeIfAbsent(kind, BlockCodec::new);
  }

  /** One block, with the rows of a part from {@code from} up to {@code to}. */
  SpecificRecord encode(
      ResultTable table,
      Stamp stamp,
      int index,
      int count,
      ResultTable.Part part,
      int from,
      int to) {
    SpecificRecordBase block = blanks(blockSchema).get();
    block.put("stamp", stamp);
    block.put("index", index);
    block.put("count", count);
    block.put("problem", table.problem());
    block.put("note", table.note());
    putKey(block, blockSchema.getField(variant), part.variant());
    Supplier<SpecificRecordBase> cells = blanks(cellSchema);
    block.put(
        "cells", IntStream.range(from, to).mapToObj(row -> fill(cells.get(), part, row)).toList());
    return block;
  }

  /** A block as a table of its own. Only the first has the note, so that it is told once. */
  ResultTable decode(SpecificRecord message) {
    SpecificRecordBase block = (SpecificRecordBase) message;
    List<SpecificRecord> cells =
        ((List<?>) block.get("cells")).stream().map(SpecificRecord.class::cast).toList();
    Stamp stamp = ResultDecoder.stamp(block);
    return new ResultTable(
        kind,
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        cells.isEmpty() ? List.of() : List.of(part(block, cells)),
        InputMessages.text((CharSequence) block.get("problem")),
        ResultDecoder.blockIndex(block) == 0
            ? InputMessages.text((CharSequence) block.get("note"))
            : null);
  }

  private SpecificRecord fill(SpecificRecord cell, ResultTable.Part part, int row) {
    putKey(cell, cellSchema.getField(variant), part.variant());
    for (int column = 0; column < keyFields.size(); column++) {
      putKey(cell, keyFields.get(column), part.keys().get(column).get(row));
    }
    List<Double> array = new ArrayList<>();
    for (int column = 0; column < valueFields.size(); column++) {
      Schema.Field field = valueFields.get(column);
      double value = part.values().get(column)[row];
      if (isArray(field)) {
        array.add(value);
        cell.put(field.pos(), array);
      } else {
        cell.put(field.pos(), Double.isNaN(value) && field.schema().isNullable() ? null : value);
      }
    }
    return cell;
  }

  private ResultTable.Part part(SpecificRecord block, List<SpecificRecord> cells) {
    List<double[]> values = new ArrayList<>();
    int inArray = 0;
    for (Schema.Field field : valueFields) {
      int element = isArray(field) ? inArray++ : -1;
      values.add(cells.stream().mapToDouble(cell -> value(cell, field, element)).toArray());
    }
    return new ResultTable.Part(
        key(block, blockSchema.getField(variant)) + key(cells.get(0), cellSchema.getField(variant)),
        keyFields.stream()
            .map(field -> cells.stream().map(cell -> key(cell, field)).toList())
            .toList(),
        values);
  }

  private Schema.Field field(Column column, Schema.@Nullable Field otherwise) {
    Schema.Field own = cellSchema.getField(column.name());
    return requireNonNull(
        own == null ? otherwise : own, () -> cellSchema.getName() + " lacks " + column.name());
  }

  private static boolean isArray(Schema.Field field) {
    return field.schema().getType() == Schema.Type.ARRAY;
  }

  private static void putKey(SpecificRecord record, Schema.@Nullable Field field, String key) {
    if (field == null || (key.isEmpty() && field.schema().isNullable())) {
      return;
    }
    Schema type = field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
    record.put(field.pos(), type.getType() == Schema.Type.INT ? Integer.valueOf(key) : key);
  }

  private static String key(SpecificRecord record, Schema.@Nullable Field field) {
    return field == null ? "" : Objects.toString(record.get(field.pos()), "");
  }

  private static double value(SpecificRecord cell, Schema.Field field, int element) {
    return ResultDecoder.number(
        (Double)
            (element < 0 ? cell.get(field.pos()) : ((List<?>) cell.get(field.pos())).get(element)));
  }

  private static Supplier<SpecificRecordBase> blanks(Schema schema) {
    Class<?> type = SpecificData.get().getClass(schema);
    return () -> (SpecificRecordBase) SpecificData.newInstance(type, schema);
  }
}
