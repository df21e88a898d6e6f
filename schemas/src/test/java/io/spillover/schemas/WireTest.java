package io.spillover.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

class WireTest {
  private static final UnitRecord RECORD =
      new UnitRecord(
          "attacks",
          "a",
          Instant.parse("1964-12-28T00:00:00Z"),
          "Côte",
          2.5,
          false,
          3L,
          false,
          null);

  @Test
  void shouldAgreeWithAvrosOwnSingleObjectEncoder() throws Exception {
    ByteBuffer theirs = RECORD.toByteBuffer();

    assertThat(ByteBuffer.wrap(Wire.encode(RECORD))).isEqualTo(theirs);
    assertThat(Wire.decode(Wire.encode(RECORD))).isEqualTo(RECORD);
  }

  @Test
  void shouldPublishTheHeaderOfEverySchemaFile() throws Exception {
    JsonNode published = new ObjectMapper().readTree(new File("fingerprints.json"));
    File[] files = new File("avro").listFiles();

    assertThat(files).hasSize(Wire.schemas().size()).hasSize(published.size());
    for (File file : files) {
      Schema schema = new Schema.Parser().parse(file);
      assertThat(Wire.schemas()).contains(schema);
      assertThat(published.get(schema.getName()).asText())
          .isEqualTo(
              "c301"
                  + HexFormat.of()
                      .formatHex(SchemaNormalization.parsingFingerprint("CRC-64-AVRO", schema)));
    }
  }

  @Test
  void shouldDocumentEveryFieldAndNameNoJavaType() {
    for (Schema schema : Wire.schemas()) {
      assertDocumented(schema);
      assertThat(schema.toString()).doesNotContain("avro.java");
    }
  }

  private static void assertDocumented(Schema schema) {
    if (schema.getType() == Schema.Type.ARRAY) {
      assertDocumented(schema.getElementType());
    } else if (schema.getType() == Schema.Type.RECORD) {
      assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
      for (Schema.Field field : schema.getFields()) {
        assertThat(field.doc()).as(field.name()).isNotBlank();
        assertDocumented(field.schema());
      }
    }
  }

  @Test
  void shouldRefuseEveryTruncationAndExtension() {
    byte[] whole = Wire.encode(RECORD);
    for (int length = 0; length < whole.length + 4; length++) {
      byte[] bytes = Arrays.copyOf(whole, length);
      if (length != whole.length) {
        assertThatThrownBy(() -> Wire.decode(bytes)).isInstanceOf(UnreadableMessageException.class);
      }
    }
  }

  @Test
  void shouldRefuseALengthOfGigabytesWithoutAllocatingIt() {
    byte[] bytes = Wire.encode(RECORD);
    System.arraycopy(HexFormat.of().parseHex("80808080 0e".replace(" ", "")), 0, bytes, 10, 5);

    assertThatThrownBy(() -> Wire.decode(bytes)).hasMessageContaining("cut short or damaged");
  }

  @Test
  void shouldReadOrRefuseRandomlyDamagedBytes() {
    Random random = new Random(1);
    int refused = 0;
    Refit refit =
        new Refit(
            new Stamp("m", "1990", 1L, "final", "closed", "f", "1", Instant.EPOCH),
            "ols",
            "y ~ x",
            "ok",
            "",
            0.95,
            List.of(new CoefficientEntry("x", 1.0, 1.0, 0.0, 2.0, 0.3)),
            List.of(1.0),
            List.of());
    for (int trial = 0; trial < 100_000; trial++) {
      byte[] bytes = Wire.encode(trial % 2 == 0 ? RECORD : refit);
      for (int flips = 1 + random.nextInt(6); flips > 0; flips--) {
        bytes[10 + random.nextInt(bytes.length - 10)] = (byte) random.nextInt(256);
      }
      try {
        Wire.decode(bytes);
      } catch (UnreadableMessageException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(10_000, 99_999);
  }
}
