package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.schemas.Layout;
import io.spillover.schemas.Wire;
import io.spillover.streams.Directories;
import io.spillover.streams.client.Connection;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.ByteWriter;
import io.spillover.study.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens the data directory that each release left, from {@code stored/}. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class StoredFormatTest {
  @TempDir private Path directory;

  @ParameterizedTest
  @ValueSource(strings = "format-1.zip")
  void shouldOpenWholeAndGoOnFromWhereItWas(String sample) throws Exception {
    Workspace work = unpack(sample);
    try (DataDirectory data = DataDirectory.open(work.path("data"));
        EmbeddedBroker broker = Brokers.start(data.broker(), 0, Map.of())) {
      Connection connection = new Connection(broker.address(), Map.of());
      String[] cluster = {"--bootstrap-servers", broker.address(), "--wait"};
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        assertEqualsFit(work, broker);
        // The same rows again, with a correction, a withdrawal that uncovers, and a stale version.
        work.write("events.csv", work.read("events.csv") + "e3,2,,U7,2002-01-01,9\n")
            .write("size.csv", work.read("size.csv") + "U0-2002,true,,,\n");
        assertThat(work.run("ingest", cluster).status()).isZero();
        assertEqualsFit(work, broker);
      }
      assertThat(work.read("export/alerts.csv")).contains("cluster,2002");
      assertThat(
              work.run("tail", "alerts", cluster[0], cluster[1])
                  .out()
                  .lines()
                  .filter(line -> line.contains("\"raised\""))
                  .map(line -> line.replaceFirst(".*?\"key\":\"(.*?)\".*", "$1")))
          .isNotEmpty()
          .doesNotHaveDuplicates();

      Directories.delete(data.state());
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        work.write("events.csv", work.read("events.csv") + "e4,2,true,,,\n");
        assertThat(work.run("ingest", cluster).status()).isZero();
        assertEqualsFit(work, broker);
      }
      shouldRefuseLostOffsetsAndANewerFormat(work, connection);
    }
  }

  private static void shouldRefuseLostOffsetsAndANewerFormat(Workspace work, Connection connection)
      throws Exception {
    Map<String, Object> address = Map.of("bootstrap.servers", connection.bootstrapServers());
    try (Admin admin = Admin.create(address)) {
      admin.deleteConsumerGroups(List.of("sample")).all().get();
    }
    assertThatThrownBy(() -> Brokers.pipeline(work, connection, false))
        .hasMessageContainingAll("lost the offsets", "--rebuild");
    try (Producer<String, byte[]> producer =
        new KafkaProducer<>(address, new StringSerializer(), new ByteArraySerializer())) {
      producer
          .send(
              new ProducerRecord<>(
                  "sample.status", "layout", Wire.encode(new Layout(99, "g", 0L, 2, 2, Map.of()))))
          .get();
    }
    assertThatThrownBy(() -> Brokers.pipeline(work, connection, true))
        .hasMessageContainingAll("format 99", "run the newer Spillover");
  }

  @Test
  void shouldRefuseANewerDirectoryOrTable() {
    Workspace work =
        new Workspace(directory).write("spillover.properties", "format=99\ninstance=a");
    assertThatThrownBy(() -> DataDirectory.open(work.path("")))
        .hasMessageContainingAll("format 99", "run the newer Spillover");
    assertThatThrownBy(() -> Table.decode(new ByteWriter().varLong(99).toBytes()))
        .hasMessageContainingAll("format 99", "run the newer Spillover");
  }

  private static void assertEqualsFit(Workspace work, EmbeddedBroker broker) {
    Workspace.Outcome export = work.export(broker.address());
    assertThat(export.status()).as(export.err()).isZero();
    work.assertEqualsFit("export");
  }

  private Workspace unpack(String sample) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(getClass().getResourceAsStream("/stored/" + sample))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path path = directory.resolve(entry.getName());
        Files.createDirectories(entry.isDirectory() ? path : path.getParent());
        if (!entry.isDirectory()) {
          Files.copy(zip, path);
        }
      }
    }
    return new Workspace(directory);
  }
}
