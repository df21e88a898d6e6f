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
import java.util.regex.Pattern;
import java.util.stream.Stream;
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
  private static final List<String> RESULT_TOPICS =
      List.of(
          "tables lags refits impacts predictions scenarios summaries draws moran forecasts scores alerts"
              .split(" "));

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
      assertOutlivesLostOffsetsAndRefusesANewerFormat(work, connection);
    }
  }

  /** {@code compatibility/record.js} writes these directories, with every kind of result. */
  @ParameterizedTest
  @ValueSource(strings = {"0.2.0", "0.3.0"})
  void shouldKeepEveryKindOfResultThatAReleasePublished(String release) throws Exception {
    Workspace work = unpack(release + ".zip");
    try (DataDirectory data = DataDirectory.open(work.path("data"));
        EmbeddedBroker broker = Brokers.start(data.broker(), 0, Map.of())) {
      Connection connection = new Connection(broker.address(), Map.of());
      List<String> stored = results(work, broker);
      assertThat(raised(stored))
          .extracting(id -> id.split("/", -1)[0])
          .contains("spike", "tension", "cluster", "shift");
      List<String> storedStudy = studyFingerprints(work, broker);
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        assertEqualsFitDespiteReject(work, broker);
      }
      List<String> opened = results(work, broker);
      assertThat(raised(opened)).containsExactlyInAnyOrderElementsOf(raised(stored));
      // The version is part of every fingerprint, so another version computes each result again.
      if (Workspace.spillover("--version").out().strip().equals("spillover " + release)) {
        assertThat(opened).isSubsetOf(stored);
        assertThat(studyFingerprints(work, broker)).hasSize(1).isEqualTo(storedStudy);
      }

      // A new series has every result's inputs compared with their stored fingerprint.
      work.study(
          work.read("study.yaml")
              .replace("\nseries:\n", "\nseries:\n  spare: {shape: unit, kind: value}\n"));
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        assertEqualsFitDespiteReject(work, broker);
        assertThat(studyFingerprints(work, broker)).isNotEqualTo(storedStudy);
        assertThat(results(work, broker)).isSubsetOf(opened);
        // A correction, a withdrawal and a stale version.
        ingest(work, broker, "U2-2008,2,,U2,2008,900\nU5-2008,2,true,,,\nU6-2008,0,,U6,2008,99\n");
        assertEqualsFitDespiteReject(work, broker);
      }
      List<String> corrected = results(work, broker);
      assertThat(raised(corrected)).contains("spike/2008/U2").doesNotHaveDuplicates();

      Directories.delete(data.state());
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        assertEqualsFitDespiteReject(work, broker);
        assertThat(results(work, broker)).isSubsetOf(corrected);
        ingest(work, broker, "U3-2008,2,,U3,2008,1\n");
        assertEqualsFitDespiteReject(work, broker);
      }

      // To withdraw the results of 2006 takes the topics and keys that the release stored for them.
      work.study(work.read("study.yaml").replace("from: 2006", "from: 2007"));
      try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
        assertEqualsFitDespiteReject(work, broker);
      }
      assertThat(work.read("export/fits.csv")).contains(",2007,").doesNotContain(",2006,");
    }
  }

  private static void ingest(Workspace work, EmbeddedBroker broker, String events) {
    work.write("events.csv", work.read("events.csv") + events);
    Workspace.Outcome outcome = work.run("ingest", "--bootstrap-servers", broker.address());
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  /** Every message on the topics of results, with its topic and offset. No topic may be empty. */
  private static List<String> results(Workspace work, EmbeddedBroker broker) {
    return RESULT_TOPICS.stream()
        .flatMap(topic -> tail(work, broker, topic).stream().map(line -> topic + " " + line))
        .toList();
  }

  private static List<String> tail(Workspace work, EmbeddedBroker broker, String topic) {
    Workspace.Outcome tail = work.run("tail", topic, "--bootstrap-servers", broker.address());
    assertThat(tail.out()).as("%s: %s", topic, tail.err()).isNotEmpty();
    return tail.out().lines().toList();
  }

  /** An alert's id for each time that it was raised. */
  private static List<String> raised(List<String> messages) {
    return field("key", messages.stream().filter(line -> line.contains("\"raised\""))).toList();
  }

  private static List<String> studyFingerprints(Workspace work, EmbeddedBroker broker) {
    return field("study", tail(work, broker, "status").stream()).distinct().toList();
  }

  private static Stream<String> field(String name, Stream<String> messages) {
    Pattern field = Pattern.compile("\"" + name + "\":\"(.*?)\"");
    return messages.flatMap(line -> field.matcher(line).results()).map(found -> found.group(1));
  }

  private static void assertEqualsFitDespiteReject(Workspace work, EmbeddedBroker broker) {
    Workspace.Outcome export = work.export(broker.address());
    assertThat(export.status()).as(export.err()).isLessThan(2);
    assertThat(work.read("export/rejects.csv").lines().skip(1))
        .singleElement()
        .asString()
        .contains("dear");
    work.assertEqualsFit("export");
  }

  private static void assertOutlivesLostOffsetsAndRefusesANewerFormat(
      Workspace work, Connection connection) throws Exception {
    Map<String, Object> address = Map.of("bootstrap.servers", connection.bootstrapServers());
    try (Admin admin = Admin.create(address)) {
      admin.deleteConsumerGroups(List.of("sample")).all().get();
    }
    try (Pipeline unused = Brokers.pipeline(work, connection, false)) {
      assertThat(work.export(connection.bootstrapServers()).status()).isZero();
      work.assertEqualsFit("export");
    }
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
