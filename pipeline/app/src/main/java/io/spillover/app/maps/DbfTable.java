package io.spillover.app.maps;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.study.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The dBASE table that holds the properties of a shapefile's features. */
final class DbfTable {
  private static final int BLOCK = 32;
  private static final int END_OF_FIELDS = 0x0D;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /**
   * By a header's language driver. Others say too little: many programs write 0x57 for any text.
   */
  private static final Map<Integer, String> CODE_PAGES =
      Map.ofEntries(
          Map.entry(0x01, "437"),
          Map.entry(0x02, "850"),
          Map.entry(0x03, "1252"),
          Map.entry(0x13, "932"),
          Map.entry(0x26, "866"),
          Map.entry(0x4D, "936"),
          Map.entry(0x4E, "949"),
          Map.entry(0x4F, "950"),
          Map.entry(0x50, "874"),
          Map.entry(0x64, "852"),
          Map.entry(0x65, "866"),
          Map.entry(0x7D, "1255"),
          Map.entry(0x7E, "1256"),
          Map.entry(0xC8, "1250"),
          Map.entry(0xC9, "1251"),
          Map.entry(0xCA, "1254"),
          Map.entry(0xCB, "1253"),
          Map.entry(0xCC, "1257"));

  private record Field(String name, char type, int offset, int length) {}

  private final InputStream bytes;
  private final List<Field> fields = new ArrayList<>();
  private final long records;
  private final int recordLength;
  private final @Nullable Charset encoding;
  private boolean guessedEncoding;

  /** Without an encoding, the header's is taken, or else UTF-8 or Windows-1252 as the text fits. */
  DbfTable(InputStream bytes, @Nullable Charset stated) throws IOException {
    this.bytes = bytes;
    ByteBuffer header = read(BLOCK);
    records = Integer.toUnsignedLong(header.getInt(4));
    int headerLength = Short.toUnsignedInt(header.getShort(8));
    recordLength = Short.toUnsignedInt(header.getShort(10));
    String codePage = CODE_PAGES.get(Byte.toUnsignedInt(header.get(29)));
    encoding = stated != null || codePage == null ? stated : charset(codePage);
    ByteBuffer descriptors = read(Math.max(0, headerLength - BLOCK));
    int offset = 1;
    for (int at = 0;
        at + BLOCK <= descriptors.limit() && descriptors.get(at) != END_OF_FIELDS;
        at += BLOCK) {
      int length = Byte.toUnsignedInt(descriptors.get(at + 16));
      fields.add(
          new Field(
              text(descriptors.array(), descriptors.arrayOffset() + at, 11),
              (char) descriptors.get(at + 11),
              offset,
              length));
      offset += length;
    }
    if (offset > recordLength) {
      throw MapException.damaged("the fields of its .dbf are longer than its records");
    }
  }

  /**
   * The encoding that a .cpg file names, as in {@code UTF-8}, {@code ANSI 1251} or {@code 88591}.
   */
  static Charset charset(String codePage) throws MapException {
    String name = codePage.toUpperCase(Locale.ROOT).replaceFirst("^(ANSI|OEM) *", "");
    List<String> spellings =
        name.equals("65001")
            ? List.of("UTF-8")
            : name.matches("(ISO ?)?8859-?\\d+")
                ? List.of(name.replaceFirst(".*8859-?", "ISO-8859-"))
                : List.of("windows-" + name, "ms" + name, name, "cp" + name);
    for (String spelling : spellings) {
      if (spelling.matches("[A-Za-z0-9][\\w.:+-]*") && Charset.isSupported(spelling)) {
        return Charset.forName(spelling);
      }
    }
    throw new MapException(
        "has the unknown encoding " + Words.quote(codePage) + "; set 'encoding', as in utf-8");
  }

  long records() {
    return records;
  }

  boolean guessedEncoding() {
    return guessedEncoding;
  }

  /** The properties of the next record; null if it is marked as deleted. */
  @Nullable Map<String, String> next() throws IOException {
    ByteBuffer record = read(recordLength);
    if (record.get(0) == '*') {
      return null;
    }
    Map<String, String> properties = new LinkedHashMap<>();
    for (Field field : fields) {
      properties.putIfAbsent(field.name(), cell(record, field));
    }
    return properties;
  }

  private String cell(ByteBuffer record, Field field) {
    int start = record.arrayOffset() + field.offset();
    if (field.type() == 'C') {
      return text(record.array(), start, field.length());
    }
    if (field.type() == 'I' && field.length() == Integer.BYTES) {
      return Integer.toString(record.getInt(field.offset()));
    }
    String cell = new String(record.array(), start, field.length(), ISO_8859_1).trim();
    return switch (field.type()) {
      // Stars stand for a number that is missing.
      case 'N', 'F' ->
          cell.matches("-?[1-9]\\d*")
              ? cell
              : LayerBuilder.text(Words.number(cell.replace(',', '.')));
      case 'D' ->
          cell.matches("[1-9]\\d{7}") ? cell.replaceFirst("(.{4})(..)(..)", "$1-$2-$3") : "";
      case 'L' -> cell.matches("[TtYy]") ? "true" : cell.matches("[FfNn]") ? "false" : "";
      default -> "";
    };
  }

  private String text(byte[] record, int offset, int width) {
    int length = 0;
    while (length < width && record[offset + length] != 0) {
      length++;
    }
    if (encoding != null) {
      // A field's width may cut its last character in two.
      String text = new String(record, offset, length, encoding).strip();
      return length == width && text.endsWith("\uFFFD")
          ? text.substring(0, text.length() - 1)
          : text;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(record, offset, length)).toString().strip();
    } catch (CharacterCodingException e) {
      guessedEncoding = true;
      return new String(record, offset, length, WINDOWS_1252).strip();
    }
  }

  private ByteBuffer read(int length) throws IOException {
    byte[] block = bytes.readNBytes(length);
    if (block.length < length) {
      throw MapException.damaged("its .dbf ends too soon");
    }
    return ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
  }
}
