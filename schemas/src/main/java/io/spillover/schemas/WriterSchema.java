package io.spillover.schemas;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * A schema that messages were written with: one of this package's, or an older or newer one that
 * resolves to it by Avro's rules. Safe to use from any thread.
 */
public final class WriterSchema {
  private final Schema written;
  private final long fingerprint;
  private final String name;
  private final Reader reader;

  private interface Reader {
    SpecificRecord read(Decoder decoder) throws IOException, UnreadableMessageException;
  }

  WriterSchema(Schema written, SpecificRecordBase blank) {
    this(written, blank, byAvrosRules(written, blank));
  }

  private WriterSchema(Schema written, SpecificRecordBase blank, Reader reader) {
    this.written = written;
    this.reader = reader;
    name = blank.getSchema().getName();
    fingerprint = SchemaNormalization.parsingFingerprint64(written);
  }

  /**
   * Resolves a schema against this package's of the same name, in whichever namespace. The schema
   * of an input message may also have another name, if its fields say which it is; its fields may
   * be in any letter case, and may be nullable. A null then takes the field's default.
   *
   * @throws UnreadableMessageException if there is none, or its messages could be misread
   */
  public static WriterSchema of(Schema written) throws UnreadableMessageException {
    SpecificRecordBase blank = null;
    if (written.getType() == Schema.Type.RECORD) {
      blank = Wire.blank(written.getName());
      blank = blank != null ? blank : Wire.blank(InputResolver.nameByFields(written));
    }
    if (blank == null) {
      throw new UnreadableMessageException(
          "the schema "
              + written.getName()
              + " is not one of Spillover's; write a UnitRecord, a DyadRecord or a Watermark, or a"
              + " record with one of these alone: a field unit, fields source and target, or a"
              + " field partition_only");
    }
    Schema ours = blank.getSchema();

    if (InputResolver.INPUT.contains(ours.getName()) && !ours.equals(written)) {
      return new WriterSchema(written, blank, new InputResolver(written, blank)::read);
    }
    InputResolver.requireResolves(ours, written);
    return new WriterSchema(written, blank);
  }

  /**
   * Whether the bytes from an offset on are one whole value of any schema. Reading such a value
   * takes memory in proportion to its size.
   */
  public static boolean isWhole(Schema schema, byte[] bytes, int offset) {
    return Bounds.end(schema, bytes, offset) == bytes.length;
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
          DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null));
    } catch (IOException | RuntimeException e) {
      throw damaged("is cut short or damaged");
    }
  }

  private UnreadableMessageException damaged(String problem) {

    return new UnreadableMessageException(
        "the " + name + " " + problem + "; write it with the schema " + name + ".avsc");
  }

  private static Reader byAvrosRules(Schema written, SpecificRecordBase blank) {
    SpecificDatumReader<SpecificRecord> reader =
        new SpecificDatumReader<>(written, blank.getSchema(), blank.getSpecificData());
    return decoder -> reader.read(null, decoder);
  }
}
