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
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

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
              Watermark::new,
              Probe::new,
              CellBlock::new,
              ScenarioBlock::new,
              MoranBlock::new,
              ForecastBlock::new,
              ScoreBlock::new,
              SummaryBlock::new,
              DrawBlock::new,
              Refit::new,
              Impacts::new,
              Alert::new,
              Reject::new,
              Layout::new,
              Progress::new)
          .map(Codec::of)
          .toList();

  private record Codec(
      Schema schema,
      long fingerprint,
      SpecificDatumReader<SpecificRecord> reader,
      SpecificDatumWriter<SpecificRecord> writer) {
    static Codec of(Supplier<SpecificRecordBase> type) {
      SpecificRecordBase blank = type.get();
      Schema schema = blank.getSchema();
      return new Codec(
          schema,
          SchemaNormalization.parsingFingerprint64(schema),
          new SpecificDatumReader<>(schema, schema, blank.getSpecificData()),
          new SpecificDatumWriter<>(schema, blank.getSpecificData()));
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
        return read(codec, bytes);
      }
    }
    throw new UnreadableMessageException(
        "the schema fingerprint "
            + HexFormat.of().formatHex(bytes, 2, HEADER_BYTES)
            + " is unknown; use a schema and its header from schemas/fingerprints.json");
  }

  private static SpecificRecord read(Codec codec, byte[] bytes) throws UnreadableMessageException {
    try {
      // Skipping allocates nothing, so a corrupt length fails here and not as a huge array.
      BinaryDecoder body = body(bytes);
      GenericDatumReader.skip(codec.schema(), body);
      if (body.isEnd()) {
        return codec.reader().read(null, body(bytes));
      }
    } catch (IOException
        | AvroRuntimeException
        | IndexOutOfBoundsException
        | UnsupportedOperationException e) {
      throw damaged(codec, "is cut short or damaged");
    }
    throw damaged(codec, "has bytes after its last field");
  }

  private static UnreadableMessageException damaged(Codec codec, String problem) {
    String name = codec.schema().getName();
    return new UnreadableMessageException(
        "the " + name + " " + problem + "; write it with the schema " + name + ".avsc");
  }

  private static BinaryDecoder body(byte[] bytes) {
    return DecoderFactory.get()
        .binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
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
