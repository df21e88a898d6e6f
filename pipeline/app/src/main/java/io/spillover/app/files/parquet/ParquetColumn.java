package io.spillover.app.files.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** A column with at most one value in a row, and how its type turns that into a cell. */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MAX_SCALE = 300;
  private static final int MAX_SHOWN_BYTES = 128;

  private final int chunk;
  private final ColumnDescriptor descriptor;
  private final PrimitiveTypeName stored;
  private final Meaning meaning;
  private final int scale;
  private final FileFormat format;

  /** What the stored values stand for, by the logical type or the older converted type. */
  private enum Meaning {
    PLAIN,
    TEXT,
    UNSIGNED,
    DECIMAL,
    DATE,
    MILLIS,
    MICROS,
    NANOS,
    UUID,
    FLOAT16
  }

  /**
   * @param chunk its place among all the columns of a row group
   * @param definitionLevel the number of optional fields on its path
   */
  ParquetColumn(
      List<String> path, SchemaElement element, int chunk, int definitionLevel, FileFormat format)
      throws IOException {
    this.chunk = chunk;
    this.format = format;
    stored =
        element.getType() == org.apache.parquet.format.Type.BYTE_ARRAY
            ? PrimitiveTypeName.BINARY
            : PrimitiveTypeName.valueOf(element.getType().name());
    descriptor =
        new ColumnDescriptor(
            path.toArray(String[]::new),
            new PrimitiveType(
                Type.Repetition.OPTIONAL, stored, element.getType_length(), element.getName()),
            0,
            definitionLevel);
    LogicalType logical = element.getLogicalType();
    Meaning declared = logical == null ? Meaning.PLAIN : meaningOf(logical);
    meaning =
        declared == Meaning.PLAIN && element.isSetConverted_type()
            ? meaningOf(element.getConverted_type())
            : declared;
    scale =
        logical != null && logical.isSetDECIMAL()
            ? logical.getDECIMAL().getScale()
            : element.getScale();
    if (meaning == Meaning.DECIMAL && (scale < 0 || scale > MAX_SCALE)) {
      throw new IOException("the column " + Words.quote(name()) + " has the scale " + scale);
    }
  }

  /** With dots for a field inside a structure. */
  String name() {
    return String.join(".", descriptor.getPath());
  }

  int chunk() {
    return chunk;
  }

  ColumnDescriptor descriptor() {
    return descriptor;
  }

  /** The reader's current value; empty for a null or NaN. */
  String cell(ColumnReader reader) throws IOException {
    if (reader.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
      return "";
    }
    return switch (stored) {
      case BOOLEAN -> String.valueOf(reader.getBoolean());
      case INT32 ->
          integer(
              meaning == Meaning.UNSIGNED
                  ? Integer.toUnsignedLong(reader.getInteger())
                  : reader.getInteger());
      case INT64 -> integer(reader.getLong());
      case FLOAT -> Numbers.textOfFloat(reader.getFloat(), format);
      case DOUBLE -> Numbers.text(reader.getDouble(), format);
      case INT96 -> julianTimestamp(ByteBuffer.wrap(reader.getBinary().getBytes()));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(reader.getBinary());
    };
  }

  private String integer(long value) {
    return switch (meaning) {
      case UNSIGNED -> Long.toUnsignedString(value);
      case DECIMAL -> Numbers.text(BigDecimal.valueOf(value, scale), format);
      case DATE -> LocalDate.ofEpochDay(value).toString();
      case MILLIS -> Instant.ofEpochMilli(value).toString();
      case MICROS -> Instant.EPOCH.plus(value, ChronoUnit.MICROS).toString();
      case NANOS -> Instant.EPOCH.plusNanos(value).toString();
      default -> String.valueOf(value);
    };
  }

  private String bytes(Binary value) throws IOException {
    if (value.length() > TableLimits.MAX_ROW_CHARACTERS) {
      throw new IOException(
          "a value of %s has %s, which is over the limit"
              .formatted(Words.quote(name()), Words.count(value.length(), "byte")));
    }
    ByteBuffer bytes = value.toByteBuffer().slice();
    return switch (meaning) {
      case TEXT -> Ids.trim(value.toStringUsingUTF8());
      case DECIMAL -> Numbers.textOfDecimal(value.getBytes(), scale, format);
      case UUID -> new UUID(bytes.getLong(), bytes.getLong()).toString();
      case FLOAT16 ->
          Numbers.text(halfPrecision(bytes.order(ByteOrder.LITTLE_ENDIAN).getShort()), format);
      default -> untyped(value.getBytes());
    };
  }

  /** Older writers do not mark text as such. Other bytes, such as a geometry's, can be no value. */
  private static String untyped(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (text.chars().noneMatch(c -> c == '\uFFFD' || (c < ' ' && !Character.isWhitespace(c)))) {
      return Ids.trim(text);
    }
    return bytes.length <= MAX_SHOWN_BYTES
        ? "0x" + HexFormat.of().formatHex(bytes)
        : "\uFFFD(" + Words.count(bytes.length, "byte") + ")";
  }

  /** The nanoseconds of the day, and then the Julian day, as Impala and Spark write them. */
  private static String julianTimestamp(ByteBuffer bytes) {
    long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
    return Instant.EPOCH
        .plus(bytes.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
        .plusNanos(nanos)
        .toString();
  }

  /** A sign, five bits of exponent with a bias of 15, and ten bits of fraction. */
  private static double halfPrecision(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size =
        exponent == 0x1F
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }

  private static Meaning meaningOf(LogicalType type) {
    if (!type.isSet()) {
      return Meaning.PLAIN;
    }
    return switch (type.getSetField()) {
      case STRING, ENUM, JSON -> Meaning.TEXT;
      case INTEGER -> type.getINTEGER().isIsSigned() ? Meaning.PLAIN : Meaning.UNSIGNED;
      case DECIMAL -> Meaning.DECIMAL;
      case DATE -> Meaning.DATE;
      case TIMESTAMP -> meaningOf(type.getTIMESTAMP().getUnit());
      case UUID -> Meaning.UUID;
      case FLOAT16 -> Meaning.FLOAT16;
      default -> Meaning.PLAIN;
    };
  }

  private static Meaning meaningOf(TimeUnit unit) {
    return unit.isSetMILLIS()
        ? Meaning.MILLIS
        : unit.isSetMICROS() ? Meaning.MICROS : Meaning.NANOS;
  }

  private static Meaning meaningOf(ConvertedType type) {
    return switch (type) {
      case UTF8, ENUM, JSON -> Meaning.TEXT;
      case UINT_8, UINT_16, UINT_32, UINT_64 -> Meaning.UNSIGNED;
      case DECIMAL -> Meaning.DECIMAL;
      case DATE -> Meaning.DATE;
      case TIMESTAMP_MILLIS -> Meaning.MILLIS;
      case TIMESTAMP_MICROS -> Meaning.MICROS;
      default -> Meaning.PLAIN;
    };
  }
}
