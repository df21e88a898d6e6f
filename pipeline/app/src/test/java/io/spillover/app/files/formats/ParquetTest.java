package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Float16Type;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The samples are from DuckDB 1.5.6, by parquet.sql. What it does not write is built here. */
class ParquetTest {
  private Tables tables;

  @BeforeEach
  void open(@TempDir Path directory) {
    tables = new Tables(directory);
  }

  @Test
  void shouldReadEveryTypeAndNameNestedFieldsWithDots() throws IOException {
    Tables.Read table = tables.read(Tables.sample("duckdb-types.parquet"), "");
    assertThat(table.header())
        .isEqualTo(
            "unit|flag|tiny|unsigned|huge|single|x|d4|d8|d16|day|millis|micros|nanos|id|bytes|place.name|place.at.lat");
    assertThat(table.rows())
        .containsExactly(
            "Côte|true|-5|4000000000|18446744073709551615|0.1|1234.5|-1.25|1.23456789015E10|123456789012345678901234|2020-01-07|2020-01-07T14:30:00.250Z|1959-12-31T23:59:59Z|2020-01-07T00:00:00.000000001Z|00112233-4455-6677-8899-aabbccddeeff|0x00ff|Mopti|14.5",
            "004" + "|".repeat(16) + "Gao|");
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "gzip", "lz4", "zstd-v2"})
  void shouldReadEveryCodecOverSeveralRowGroupsAndInsideArchives(String codec) throws IOException {
    List<String> rows =
        IntStream.range(0, 2100)
            .mapToObj(
                i ->
                    "%d|u%d|%s|e%1$d"
                        .formatted(
                            i,
                            i % 7,
                            i % 11 == 0
                                ? ""
                                : BigDecimal.valueOf(i / 4.0).stripTrailingZeros().toPlainString()))
            .toList();
    byte[] file = Tables.sample("duckdb-" + codec + ".parquet");
    for (byte[] stored :
        List.of(file, Tables.gzip(file), Tables.zip(Map.of("a.parquet", file, "b.md", file)))) {
      assertThat(tables.read(stored, "").rows()).isEqualTo(rows);
    }
  }

  @Test
  void shouldReadWhatOtherWritersAdd() throws IOException {
    // Noon of Julian day 2,458,856.
    assertThat(
            tables
                .read(
                    file(
                        column(Type.INT96),
                        1,
                        1,
                        Encoding.PLAIN,
                        "0080a7484a270000e8842500",
                        page -> {}),
                    "")
                .rows())
        .containsExactly("2020-01-07T12:00:00Z");
    SchemaElement half =
        column(Type.FIXED_LEN_BYTE_ARRAY)
            .setType_length(2)
            .setLogicalType(LogicalType.FLOAT16(new Float16Type()));
    assertThat(tables.read(file(half, 2, 2, Encoding.PLAIN, "003e00c1", page -> {}), "").rows())
        .containsExactly("1.5", "-2.5", "1.5", "-2.5");
    assertThat(tables.read(secondVersion(), "").places()).containsExactly(":1", ":3", ":4", ":6");
    assertThat(tables.read(secondVersion(), "").rows()).containsExactly("7", "9", "7", "9");
    assertThat(tables.read(prefixed(), "").rows()).containsExactly("ab", "ac");
  }

  @Test
  void shouldRefuseWhatIsCutShortDamagedOrInAnUnknownCodec() throws IOException {
    byte[] file = Tables.sample("duckdb-snappy.parquet");
    assertThatThrownBy(() -> tables.read(Arrays.copyOf(file, file.length - 1), ""))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> tables.read(Tables.sample("duckdb-brotli.parquet"), ""))
        .hasMessageContaining("BROTLI");
    assertThatThrownBy(
            () ->
                tables.read(
                    file(
                        column(Type.INT32),
                        1,
                        1,
                        Encoding.PLAIN,
                        "07000000",
                        page -> page.setCrc(1)),
                    ""))
        .hasMessageContaining("checksum");
    assertThat(tables.read("PAR1,PAR2\n1,2", "").rows()).containsExactly("1|2");
  }

  @Test
  void shouldRefuseSizesThatWouldExhaustTheHeapOrNeverEnd() {
    SchemaElement flag = column(Type.BOOLEAN);
    assertThatThrownBy(
            () ->
                tables.read(
                    file(flag, 1, 2_000_000_000, Encoding.RLE, "0600000080d0acf30e01", page -> {}),
                    ""))
        .hasMessageContaining("expands to more than");
    assertThatThrownBy(
            () ->
                tables.read(
                    file(
                        flag,
                        1,
                        1,
                        Encoding.PLAIN,
                        "01",
                        page -> page.setUncompressed_page_size(Integer.MAX_VALUE)),
                    ""))
        .hasMessageContaining("expands to more than");
    assertThatThrownBy(
            () -> tables.read(file(flag, 1, 8, Encoding.RLE, "05000000ffffffff01", page -> {}), ""))
        .hasMessageContaining("more values than it can have");
    assertThatThrownBy(
            () ->
                tables.read(
                    file(
                        column(Type.INT32),
                        1,
                        8,
                        Encoding.DELTA_BINARY_PACKED,
                        "800104ffffffff0300",
                        page -> {}),
                    ""))
        .hasMessageContaining("more values than it can have");
  }

  /** Two pages of the second version, each with 7, a null and 9. */
  static byte[] secondVersion() throws IOException {
    return file(
        column(Type.INT32).setRepetition_type(FieldRepetitionType.OPTIONAL),
        2,
        3,
        Encoding.PLAIN,
        "0305" + "0700000009000000",
        page ->
            page.setType(PageType.DATA_PAGE_V2)
                .setData_page_header_v2(new DataPageHeaderV2(3, 1, 3, Encoding.PLAIN, 2, 0)));
  }

  /** The prefix lengths 0 and 1, the suffix lengths 2 and 1, and the suffixes. */
  static byte[] prefixed() throws IOException {
    return file(
        column(Type.BYTE_ARRAY),
        1,
        2,
        Encoding.DELTA_BYTE_ARRAY,
        "80010402000200000000" + "80010402040100000000" + "616263",
        page -> {});
  }

  private static SchemaElement column(Type type) {
    return new SchemaElement("x").setType(type).setRepetition_type(FieldRepetitionType.REQUIRED);
  }

  /** One column of equal pages, each with so many values in these bytes. */
  private static byte[] file(
      SchemaElement column,
      int pages,
      int values,
      Encoding encoding,
      String hex,
      Consumer<PageHeader> edit)
      throws IOException {
    byte[] body = HexFormat.of().parseHex(hex);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write("PAR1".getBytes(US_ASCII));
    for (int i = 0; i < pages; i++) {
      PageHeader header =
          new PageHeader(PageType.DATA_PAGE, body.length, body.length)
              .setData_page_header(
                  new DataPageHeader(values, encoding, Encoding.RLE, Encoding.RLE));
      edit.accept(header);
      Util.writePageHeader(header, out);
      out.write(body);
    }
    int end = out.size();
    long rows = (long) pages * values;
    ColumnMetaData chunk =
        new ColumnMetaData(
            column.getType(),
            List.of(encoding),
            List.of("x"),
            CompressionCodec.UNCOMPRESSED,
            rows,
            end - 4,
            end - 4,
            4);
    RowGroup group = new RowGroup(List.of(new ColumnChunk(4).setMeta_data(chunk)), end - 4, rows);
    Util.writeFileMetaData(
        new FileMetaData(
            1, List.of(new SchemaElement("root").setNum_children(1), column), rows, List.of(group)),
        out);
    out.write(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(out.size() - end).array());
    out.write("PAR1".getBytes(US_ASCII));
    return out.toByteArray();
  }
}
