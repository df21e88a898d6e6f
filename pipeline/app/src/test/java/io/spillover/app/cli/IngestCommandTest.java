package io.spillover.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.Main;
import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.streams.topology.Pipeline;
import io.spillover.study.table.InputRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Releases of files through a real broker and pipeline, beside another producer. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class IngestCommandTest {
  private static Workspace work;
  private static EmbeddedBroker broker;
  private static Connection connection;
  private static Pipeline pipeline;

  @BeforeAll
  static void start(@TempDir Path directory) {
    work =
        new Workspace(directory)
            .study(
                """
                study: releases
                series:
                  named: {shape: unit, kind: sum, value: x, id: id}
                  plain: {shape: unit, kind: sum, value: x}
                  watched: {shape: unit, kind: sum, value: x}
                """);
    broker =
        EmbeddedBroker.start(
            work.path("broker"),
            0,
            new Terminal(new PrintWriter(new StringWriter()), new PrintWriter(new StringWriter())));
    connection = new Connection(broker.address(), Map.of("commit.interval.ms", "100"));
    pipeline =
        new Pipeline(
            work.study(),
            new PipelineSettings(connection, work.path("state"), "only", 2, null, false),
            new SimpleMeterRegistry(),
            warning -> {});
  }

  @AfterAll
  static void stop() {
    pipeline.close();
    broker.close();
  }

  private static Workspace.Outcome ingest(String series, String file, String... options) {
    return work.run(
        "ingest",
        Stream.concat(
                Stream.of(
                    "--bootstrap-servers",
                    broker.address(),
                    "--series",
                    series,
                    work.path(file).toString()),
                Stream.of(options))
            .toArray(String[]::new));
  }

  private static List<String> table(String series) {
    work.run(
        "export",
        "--wait",
        "--out",
        work.path("fit").toString(),
        "--bootstrap-servers",
        broker.address());
    return work.lines("tables.csv", series + ",all,").stream()
        .map(line -> line.replace(",,,", "="))
        .toList();
  }

  /** Sends with the series as the key, as any producer may and as ingest once did. */
  private static void produce(
      String series, String id, String unit, double value, @Nullable Long row) {
    try (InputSender sender = new InputSender(work.study(), connection)) {
      sender.send(
          new InputRecord(series, false, id, null, unit, null, value, false, null, false, row),
          System.currentTimeMillis());
    }
  }

  @Test
  void shouldWithdrawWhatAReleaseLacksButNothingOfAnotherProducer() {
    work.csv("v1.csv", "id,unit,x 1,A,1 2,B,1 3,C,1 4,D,1")
        .csv("v2.csv", "id,unit,x 1,A,1 2,B,5 9,Z,many");
    ingest("named", "v1.csv");
    produce("named", "4", "D", 40, null);
    produce("named", "5", "E", 50, null);
    produce("named", "6", "F", 60, 1L);

    assertThat(ingest("named", "v2.csv", "--withdraw").out())
        .contains("0 new, 1 corrected, 1 unchanged, 1 withdrawn", "Sent 2 records");
    assertThat(table("named")).containsExactly("A=1", "B=5", "D=40", "E=50", "F=60");
    assertThat(work.lines("rejects.csv", "named,"))
        .singleElement()
        .asString()
        .endsWith("v2.csv,4,x,many");
  }

  @Test
  void shouldNotDoubleWhatTheFirstVersionSentAndThenReplaceIt() throws IOException {
    // The ids that these two rows have in topics that an earlier ingest wrote.
    produce("plain", "bf31ff1a4f98a187286c#1", "A", 1, 2L);
    produce("plain", "08d0e98b9c7e21bdf4e8#1", "B", 2, 3L);
    Files.writeString(
        work.path("plain.csv"), "unit,x,note\nA,1,café\nB,2,\n", Charset.forName("windows-1252"));
    assertThat(ingest("plain", "plain.csv").out()).contains("0 new, 0 corrected, 2 unchanged");

    work.csv("plain.csv", "unit,x,note A,3,café B,2,");
    ingest("plain", "plain.csv");
    work.csv("plain.csv", "unit,x,note C,4,");
    ingest("plain", "plain.csv", "--append");
    assertThat(table("plain")).containsExactly("A=3", "B=2", "C=4");
  }

  @Test
  void shouldFollowAFolderThroughNewBrokenAndEditedFiles() throws Exception {
    Workspace folder = new Workspace(work.path("drop")).csv("a.csv", "unit,x A,1");
    StringWriter log = new StringWriter();
    FutureTask<Integer> follow =
        new FutureTask<>(
            () ->
                Main.run(
                    new PrintWriter(log),
                    new PrintWriter(log),
                    "ingest",
                    work.path("study.yaml").toString(),
                    "--series",
                    "watched",
                    work.path("drop").toString(),
                    "--follow",
                    "--every",
                    "100ms",
                    "--bootstrap-servers",
                    broker.address()));
    Thread thread = new Thread(follow);
    Consumer<String> awaitLog =
        text ->
            await()
                .atMost(Duration.ofMinutes(2))
                .untilAsserted(() -> assertThat(log.toString()).contains(text));
    thread.start();
    try {
      awaitLog.accept("Sent 1 record of 1 file");
      folder.csv("b.csv", "unit,y B,2");
      awaitLog.accept("has no column 'x'");
      folder.csv("b.csv", "unit,x B,2 B,2");
      awaitLog.accept("Sent 2 records of 2 files");
      folder.csv("a.csv", "unit,x A,10");
      awaitLog.accept("1 new, 0 corrected, 2 unchanged, 1 withdrawn");
      assertThat(table("watched")).containsExactly("A=10", "B=4");
    } finally {
      thread.interrupt();
    }
    assertThat(follow.get()).isZero();
  }
}
