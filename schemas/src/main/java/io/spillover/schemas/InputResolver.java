package io.spillover.schemas;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Decoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Reads input that was written with another's schema. Beyond Avro's rules of resolution, it allows
 * what ksqlDB and Kafka Connect make: any name of the record, fields in any letter case, and fields
 * that may be null.
 */
final class InputResolver {
  static final Set<String> INPUT =
      Set.of("UnitRecord", "DyadRecord", "CategoryRecord", "Watermark", "Probe");

  /** What Avro, Connect and Debezium call milliseconds from 1970. */
  private static final Set<String> MILLISECONDS =
      Set.of(
          "timestamp-millis",
          "org.apache.kafka.connect.data.Timestamp",
          "io.debezium.time.Timestamp");

  private final SpecificRecordBase blank;
  private final Schema ours;
  private final GenericDatumReader<GenericRecord> reader;

  InputResolver(Schema written, SpecificRecordBase blank) throws UnreadableMessageException {
    this.blank = blank;
    ours = blank.getSchema();
    Schema renamed = renamed(written);
    Schema nullable = record(ours.getFields().stream().map(InputResolver::nullable).toList());
    requireResolves(nullable, renamed);
    for (Schema.Field field : renamed.getFields()) {
      if (ours.getField(field.name()) != null) {
        checkUnit(field);
      }
    }
    reader = new GenericDatumReader<>(renamed, nullable, new GenericData());
  }

  /**
   * The one kind of input that a record's fields point to; empty if there is none, or several. A
   * series and a time alone may be an event that lacks its unit, and so are not a watermark.
   */
  static String nameByFields(Schema written) {
    Set<String> fields =
        written.getFields().stream()
            .map(field -> field.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    List<String> names =
        Stream.of(
                fields.contains("unit") ? "UnitRecord" : "",
                fields.contains("source") && fields.contains("target") ? "DyadRecord" : "",
                fields.contains("partition_only") ? "Watermark" : "")
            .filter(name -> !name.isEmpty())
            .toList();
    return names.size() == 1 ? names.get(0) : "";
  }

  static void requireResolves(Schema ours, Schema written) throws UnreadableMessageException {
    List<SchemaCompatibility.Incompatibility> faults =
        SchemaCompatibility.checkReaderWriterCompatibility(ours, written)
            .getResult()
            .getIncompatibilities();
    if (!faults.isEmpty()) {
      // A location is a JSON pointer into the reader's schema, such as /fields/4/type.
      String[] location = faults.get(0).getLocation().split("/", -1);
      String field =
          location.length > 2 && location[1].equals("fields")
              ? " in the field " + ours.getFields().get(Integer.parseInt(location[2])).name()
              : "";
      throw incompatible(ours, faults.get(0).getType() + field + ": " + faults.get(0).getMessage());
    }
  }

  SpecificRecord read(Decoder decoder) throws IOException, UnreadableMessageException {
    GenericRecord values = reader.read(null, decoder);
    SpecificRecord message = (SpecificRecord) SpecificData.newInstance(blank.getClass(), ours);
    for (Schema.Field field : ours.getFields()) {
      message.put(field.pos(), value(field, values.get(field.pos())));
    }
    return message;
  }

  private @Nullable Object value(Schema.Field field, @Nullable Object written)
      throws UnreadableMessageException {
    if (written != null) {
      return isTime(field) ? Instant.ofEpochMilli((Long) written) : written;
    }
    if (!field.hasDefaultValue()) {
      throw new UnreadableMessageException(
          "the field %s is null; every %s needs it".formatted(field.name(), ours.getName()));
    }
    return field.schema().isNullable() ? null : field.defaultVal();
  }

  /** The writer's schema under our names. Binary Avro holds no names, so it reads the same. */
  private Schema renamed(Schema written) throws UnreadableMessageException {
    List<Schema.Field> fields = new ArrayList<>();
    for (Schema.Field field : written.getFields()) {
      String lower = field.name().toLowerCase(Locale.ROOT);
      String name =
          ours.getField(lower) != null && written.getField(lower) == null ? lower : field.name();
      if (fields.stream().anyMatch(other -> other.name().equals(name))) {
        throw incompatible(ours, "two fields are called " + name + " in some letter case");
      }
      Schema.Field copy = new Schema.Field(name, field.schema());
      copy.addAllProps(field);
      fields.add(copy);
    }
    return record(fields);
  }

  /** In a namespace of its own, since a writer's field may hold a record of our very name. */
  private Schema record(List<Schema.Field> fields) {
    return Schema.createRecord(
        ours.getName(), null, ours.getNamespace() + ".resolved", false, fields);
  }

  private static Schema.Field nullable(Schema.Field field) {
    Schema type =
        field.schema().isNullable()
            ? field.schema()
            : Schema.createUnion(Schema.create(Schema.Type.NULL), field.schema());
    return new Schema.Field(
        field.name(), type, null, field.hasDefaultValue() ? Schema.Field.NULL_DEFAULT_VALUE : null);
  }

  /** Avro would read days or microseconds as milliseconds without a word. */
  private void checkUnit(Schema.Field field) throws UnreadableMessageException {
    List<Schema> types =
        field.schema().isUnion() ? field.schema().getTypes() : List.of(field.schema());
    boolean time = isTime(field);
    // Debezium states a unit in connect.name alone, and some writers annotate the field itself.
    String other =
        Stream.<JsonProperties>concat(types.stream(), Stream.of(field))
            .flatMap(
                holder ->
                    Stream.of(
                        holder.getProp(LogicalType.LOGICAL_TYPE_PROP),
                        time ? holder.getProp("connect.name") : null))
            .filter(Objects::nonNull)
            .filter(name -> time ? !MILLISECONDS.contains(name) : !name.equals("uuid"))
            .findFirst()
            .orElse(null);
    if (other != null) {
      throw incompatible(ours, "the field " + field.name() + " is a " + other);
    }
    List<Schema.Type> kinds = types.stream().map(Schema::getType).toList();
    if (time && kinds.contains(Schema.Type.INT) && !kinds.contains(Schema.Type.LONG)) {
      throw incompatible(ours, "the field time is an int, which cannot hold milliseconds");
    }
  }

  private static boolean isTime(Schema.Field field) {
    return field.name().equals("time");
  }

  private static UnreadableMessageException incompatible(Schema ours, String why) {
    return new UnreadableMessageException(
        "the writer's %s cannot be read as Spillover's (%s); keep the types of %s.avsc"
            .formatted(ours.getName(), why, ours.getName()));
  }
}
