package io.spillover.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;
import org.jspecify.annotations.Nullable;

/**
 * Avro's single-object encoding: the bytes C3 01, the schema's CRC-64-AVRO fingerprint with its low
 * byte first, then the binary record. Safe to use from any thread.
 */
public final class Wire {
  private static final int HEADER_BYTES = 10;
  private static final short MARKER = 0x01C3;

  static {
    // Avro instantiates only those generated classes that are declared trusted.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(Wire.class.getPackageName())));
  }

  private static final List<Codec> CODECS =
      Stream.<Supplier<SpecificRecordBase>>of(
              UnitRecord::new,
              DyadRecord::new,
              CategoryRecord::new,
              Watermark::new,
              Probe::new,
              SourceMessage::new,
              Revision::new,
              CellBlock::new,
              ScenarioBlock::new,
              MoranBlock::new,
              ForecastBlock::new,
              ScoreBlock::new,
              SummaryBlock::new,
              DrawBlock::new,
              CategoryBlock::new,
              ExceedanceBlock::new,
              ContributionBlock::new,
              CalibrationBlock::new,
              Refit::new,
              Impacts::new,
              WarningList::new,
              Alert::new,
              Reject::new,
              Layout::new,
              Progress::new)
          .map(Codec::of)
          .toList();

  private record Codec(
      SpecificRecordBase blank, WriterSchema reader, SpecificDatumWriter<SpecificRecord> writer) {
    static Codec of(Supplier<SpecificRecordBase> type) {
      SpecificRecordBase blank = type.get();
      return new Codec(
          blank,
          new WriterSchema(blank.getSchema(), blank),
          new SpecificDatumWriter<>(blank.getSchema(), blank.getSpecificData()));
    }

    Schema schema() {
      return blank.getSchema();
    }

    long fingerprint() {
      return reader.fingerprint();
    }
  }

  private Wire() {}

  /** The schema of every message. */
  static List<Schema> schemas() {
    return CODECS.stream().map(Codec::schema).toList();
  }

  /** Encodes one of this package's top-level messages. */
  public static byte[] encode(SpecificRecord message) {
    Codec codec = codecOf(message);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(96);
    bytes.writeBytes(
        ByteBuffer.allocate(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putShort(MARKER)
            .putLong(codec.fingerprint())
            .array());
    try {
      codec.writer().write(message, EncoderFactory.get().directBinaryEncoder(bytes, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Decodes a message into the class that its fingerprint names. */
  public static SpecificRecord decode(byte[] bytes) throws UnreadableMessageException {
    ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < HEADER_BYTES || header.getShort() != MARKER) {
      throw new UnreadableMessageException(
          "the value starts with '"
              + HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, HEADER_BYTES))
              + "', not with c301 and a schema fingerprint; send Avro in single-object encoding");
    }
    long fingerprint = header.getLong();
    for (Codec codec : CODECS) {
      if (codec.fingerprint() == fingerprint) {
        return codec.reader().read(bytes, HEADER_BYTES);
      }
    }
    throw new UnreadableMessageException(
        "the schema fingerprint "
            + HexFormat.of().formatHex(bytes, 2, HEADER_BYTES)
            + " is unknown; use a schema and its header from schemas/fingerprints.json");
  }

  /** An empty message of the type with this simple name, if there is one. */
  static @Nullable SpecificRecordBase blank(String name) {
    return CODECS.stream()
        .filter(codec -> codec.schema().getName().equals(name))
        .map(Codec::blank)
        .findFirst()
        .orElse(null);
  }

  private static Codec codecOf(SpecificRecord message) {
    String name = message.getSchema().getFullName();
    for (Codec codec : CODECS) {
      if (codec.schema().getFullName().equals(name)) {
        return codec;
      }
    }
    throw new IllegalArgumentException(name + " is not a message of any topic");
  }
}
