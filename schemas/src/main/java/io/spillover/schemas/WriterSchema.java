package io.spillover.schemas;

import java.io.IOException;
import java.util.List;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * A schema that messages were written with: one of this package's, or an older or newer one that
 * resolves to it by Avro's rules. Safe to use from any thread.
 */
public final class WriterSchema {
  private final Schema written;
  private final long fingerprint;
  private final SpecificDatumReader<SpecificRecord> reader;

  WriterSchema(Schema written, SpecificRecordBase blank) {
    this.written = written;
    fingerprint = SchemaNormalization.parsingFingerprint64(written);
    reader = new SpecificDatumReader<>(written, blank.getSchema(), blank.getSpecificData());
  }

  /**
   * Resolves a schema against this package's of the same name, in whichever namespace.
   *
   * @throws UnreadableMessageException if there is none, or its messages could be misread
   */
  public static WriterSchema of(Schema written) throws UnreadableMessageException {
    SpecificRecordBase blank =
        written.getType() == Schema.Type.RECORD ? Wire.blank(written.getName()) : null;
    if (blank == null) {
      throw new UnreadableMessageException(
          "the schema "
              + written.getName()
              + " is not one of Spillover's; write a UnitRecord, a DyadRecord or a Watermark");
    }
    Schema ours = blank.getSchema();
    List<SchemaCompatibility.Incompatibility> faults =
        SchemaCompatibility.checkReaderWriterCompatibility(ours, written)
            .getResult()
            .getIncompatibilities();
    if (!faults.isEmpty()) {
      throw incompatible(ours, faults.get(0).getType() + ": " + faults.get(0).getMessage());
    }
    for (Schema.Field field : written.getFields()) {
      Schema.Field same = ours.getField(field.name());
      String logical = logicalType(field.schema());
      // Avro would read days or microseconds as milliseconds without a word.
      if (same != null && logical != null && !logical.equals(logicalType(same.schema()))) {
        throw incompatible(ours, "the field " + field.name() + " is a " + logical);
      }
    }
    return new WriterSchema(written, blank);
  }

  /** The schema's CRC-64-AVRO fingerprint, by which single-object encoding names it. */
  public long fingerprint() {
    return fingerprint;
  }

  /** Reads the binary record that fills the bytes from an offset on, as this package's class. */
  public SpecificRecord read(byte[] bytes, int offset) throws UnreadableMessageException {
    int end = Bounds.end(written, bytes, offset);
    if (end != bytes.length) {
      throw damaged(end < 0 ? "is cut short or damaged" : "has bytes after its last field");
    }
    try {
      return reader.read(
          null, DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null));
    } catch (IOException | RuntimeException e) {
      throw damaged("is cut short or damaged");
    }
  }

  private UnreadableMessageException damaged(String problem) {
    String name = written.getName();
    return new UnreadableMessageException(
        "the " + name + " " + problem + "; write it with the schema " + name + ".avsc");
  }

  private static @Nullable String logicalType(Schema schema) {
    return (schema.isUnion() ? schema.getTypes() : List.of(schema))
        .stream()
            .map(type -> type.getProp(LogicalType.LOGICAL_TYPE_PROP))
            .filter(name -> name != null && !name.equals("uuid"))
            .findFirst()
            .orElse(null);
  }

  private static UnreadableMessageException incompatible(Schema ours, String why) {
    return new UnreadableMessageException(
        "the writer's %s cannot be read as Spillover's (%s); keep the types of %s.avsc"
            .formatted(ours.getName(), why, ours.getName()));
  }
}
