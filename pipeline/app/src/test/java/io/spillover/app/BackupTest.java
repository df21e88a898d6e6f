package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.streams.Directories;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps of docs/how-to/back-up-and-restore.md for the embedded broker. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class BackupTest {
  private static final String FIRST = "unit,t A,2000 A,2000 B,2000 C,2001 ";

  @ParameterizedTest
  @ValueSource(strings = {"data", "data/broker"})
  void shouldGoOnFromACopyOfTheDirectoryOrOfItsBrokerAlone(String restored, @TempDir Path directory)
      throws Exception {
    Workspace work =
        new Workspace(directory)
            .study(
                """
                study: kept
                period: year
                series: {x: {shape: unit, kind: sum, file: x.csv, time: t}}
                """);
    serve(work, FIRST);
    tar(work, "-czf", "backup.tar.gz", restored);
    serve(work, FIRST + "A,2001 B,2001 B,2001");

    // With the broker alone put back, the stores hold records that it has never had.
    Directories.delete(work.path(restored));
    tar(work, "-xzf", "backup.tar.gz");
    serve(work, FIRST + "C,2000");
  }

  private static void serve(Workspace work, String rows) throws Exception {
    work.csv("x.csv", rows);
    try (RunningService service = RunningService.run(work, RunningService.freePort())) {
      service.awaitReady();
      assertThat(service.client("ingest").status()).isZero();
      service.assertResultsEqualFit();
      assertThat(service.stop()).isZero();
    }
  }

  private static void tar(Workspace work, String... arguments) throws Exception {
    List<String> command = Stream.concat(Stream.of("tar"), Stream.of(arguments)).toList();
    assertThat(new ProcessBuilder(command).directory(work.path("").toFile()).start().waitFor())
        .isZero();
  }
}
