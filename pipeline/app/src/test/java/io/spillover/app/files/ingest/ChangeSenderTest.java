package io.spillover.app.files.ingest;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.streams.client.InputHistory;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Sends successive versions of files to a list that stands for the input topic, in which the last
 * record of an id counts.
 */
class ChangeSenderTest {
  private final List<InputHistory.Sent> topic = new ArrayList<>();
  private final StringWriter said = new StringWriter();
  private final Terminal terminal = new Terminal(new PrintWriter(said), new PrintWriter(said));
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private void define(String keys) {
    work.study("study: s\nperiod: day\nseries:\n  x: {shape: unit, value: x, " + keys + "}");
  }

  private long ingest(boolean withdraw, String... files) {
    return sending(
        List.of(files), (changes, loaded) -> changes.send(loaded, withdraw, false, this::write));
  }

  private void write(InputRecord record, long sentAt, String file) {
    topic.add(new InputHistory.Sent(record, sentAt, file));
  }

  private long sending(List<String> files, ToLongBiFunction<ChangeSender, LoadedFiles> send) {
    Study study = work.study();
    Series series = study.series("x");
    try (LoadedFiles loaded =
            LoadedFiles.load(
                study,
                List.of(new SeriesSource(series, files.stream().map(work::path).toList())),
                terminal);
        ChangeSender changes = new ChangeSender(study, List.of(series), terminal)) {
      topic.forEach(changes::addSent);
      return send.applyAsLong(changes, loaded);
    }
  }

  private List<String> current() {
    Map<String, InputRecord> last = new HashMap<>();
    topic.stream()
        .sorted(
            Comparator.comparingLong(InputHistory.Sent::sentAt)
                .thenComparingLong(sent -> Objects.requireNonNullElse(sent.record().row(), 0L)))
        .map(InputHistory.Sent::record)
        .forEach(record -> last.put(Objects.toString(record.id(), record.source()), record));
    return last.values().stream()
        .filter(record -> !record.deleted())
        .map(record -> record.source() + "," + requireNonNull(record.value()).intValue())
        .sorted()
        .toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void shouldHoldWhatTheFilesLastSaidThroughAnyEditsWithoutIds(long seed) {
    define("kind: sum");
    Random random = new Random(seed);
    Map<String, List<String>> ingested = new HashMap<>();
    for (int step = 0; step < 30; step++) {
      String file = "abc".charAt(random.nextInt(3)) + ".csv";
      List<String> rows =
          Stream.generate(() -> "U" + random.nextInt(2) + "," + random.nextInt(3))
              .limit(random.nextInt(7))
              .toList();
      boolean withdraw = random.nextInt(8) == 0;
      work.csv(file, "unit,x " + String.join(" ", rows));
      ingest(withdraw, file);
      if (withdraw) {
        ingested.clear();
      }
      ingested.put(file, rows);

      // A row counts as often as the file that has it most often.
      List<String> expected = new ArrayList<>();
      ingested.values().stream()
          .flatMap(List::stream)
          .distinct()
          .sorted()
          .forEach(
              row ->
                  expected.addAll(
                      Collections.nCopies(
                          ingested.values().stream()
                              .mapToInt(all -> Collections.frequency(all, row))
                              .max()
                              .orElseThrow(),
                          row)));
      assertThat(current()).as("step %d", step).isEqualTo(expected);
      assertThat(ingest(false, file)).as("sent again").isZero();
    }
  }

  @Test
  void shouldBringBackAnotherFilesValueWhenTheLaterFileDropsIt() {
    define("kind: value");
    work.csv("a.csv", "unit,x A,1 B,1").csv("b.csv", "unit,x A,2 C,2");
    ingest(false, "a.csv");
    ingest(false, "b.csv");
    assertThat(current()).containsExactly("A,2", "B,1", "C,2");
    work.csv("b.csv", "unit,x D,2");
    ingest(false, "b.csv");
    assertThat(current()).containsExactly("A,1", "B,1", "D,2");
  }

  @Test
  void shouldSendOnlyCorrectionsAndWithdrawOnlyWhenAskedWhatIsTrulyGone() {
    define("kind: sum, id: id");
    work.csv("v1.csv", "id,unit,x 1,A,1 2,B,1 3,C,1 4,D,1")
        .csv("v2.csv", "id,unit,x 5,E,1 2,B,9 1,A,1 4,D,oops");
    ingest(false, "v1.csv");

    assertThat(ingest(false, "v2.csv")).isEqualTo(2);
    assertThat(said.toString())
        .contains(
            "x: 1 new, 1 corrected, 1 unchanged, 0 withdrawn",
            "keeps 1 record that these files lack, sent from v1.csv");
    assertThat(current()).containsExactly("A,1", "B,9", "C,1", "D,1", "E,1");
    assertThat(ingest(true, "v2.csv")).isEqualTo(1);
    assertThat(current()).containsExactly("A,1", "B,9", "D,1", "E,1");
  }

  @Test
  void shouldWithdrawNothingForAFileWhoseEveryRowIsBad() {
    define("kind: sum");
    work.csv("a.csv", "unit,x A,1");
    ingest(false, "a.csv");
    work.csv("a.csv", "unit,x A,one");
    assertThat(ingest(false, "a.csv") + ingest(true, "a.csv")).isZero();
  }

  @Test
  void shouldWithdrawAtTheSameVersionAndSayWhenARowCannotWin() {
    define("kind: sum, id: id, version: v");
    work.csv("a.csv", "id,v,unit,x 1,7,A,1").csv("b.csv", "id,v,unit,x");
    ingest(false, "a.csv");
    ingest(true, "b.csv");
    assertThat(topic.get(1).record())
        .matches(InputRecord::deleted)
        .extracting(InputRecord::version)
        .isEqualTo(7L);
    assertThat(ingest(false, "a.csv")).isZero();
    assertThat(said.toString()).contains("1 row that cannot replace", "higher version");
  }

  @Test
  void shouldAddEachDaysRowsUnderOneNameAndLetAnEditReplaceOnlyTheLast() {
    define("kind: sum, time: t");
    for (String rows :
        List.of(
            "A,2020-01-01,1 B,2020-01-01,2",
            "C,2020-01-01,3 A,2020-01-02,4 B,2020-01-02,5",
            "",
            "A,2020-01-04,6 B,2020-01-04,7",
            "A,2020-01-04,8 B,2020-01-04,7")) {
      work.csv("today.csv", "unit,t,x " + rows);
      ingest(false, "today.csv");
    }
    assertThat(current()).containsExactly("A,1", "A,4", "A,8", "B,2", "B,5", "B,7", "C,3");
    assertThat(said.toString()).contains("today.csv has other dates");
    assertThat(ingest(false, "today.csv")).isZero();
    ingest(true, "today.csv");
    assertThat(current()).containsExactly("A,8", "B,7");
  }

  @Test
  void shouldReplaceALongFileWhoseEveryRowChanged() {
    define("kind: sum, time: t");
    for (int release = 1; release <= 2; release++) {
      String value = "," + release;
      work.csv(
          "a.csv",
          "unit,t,x "
              + IntStream.range(0, 600 * release)
                  .mapToObj(day -> "A," + LocalDate.ofEpochDay(day) + value)
                  .collect(joining(" ")));
      ingest(false, "a.csv");
    }
    assertThat(current()).hasSize(1200).containsOnly("A,2");
  }

  @Test
  void shouldAlwaysReplaceTheStudysOwnFileButNotWhatWasAppendedBefore() {
    define("kind: sum, time: t, file: a.csv");
    work.csv("a.csv", "unit,t,x A,2020-01-01,1");
    ingest(false, "a.csv");
    work.csv("a.csv", "unit,t,x B,2020-01-02,2");
    ingest(false, "a.csv");
    work.csv("a.csv", "unit,t,x C,2020-01-03,3");
    sending(List.of("a.csv"), (changes, loaded) -> changes.append(loaded, this::write));
    work.csv("a.csv", "unit,t,x C,2020-01-03,4");
    ingest(false, "a.csv");
    assertThat(current()).containsExactly("B,2", "C,4");
    assertThat(said.toString()).contains("no row left", "--append");
  }

  @Test
  void shouldKnowTheStudysFileInWhatWasSentWithoutNames() {
    define("kind: sum, file: a.csv");
    work.csv("a.csv", "unit,x A,1 B,1 C,1").csv("b.csv", "unit,x A,1 D,1 E,1");
    for (String file : List.of("a.csv", "b.csv")) {
      long timestamp = 1_700_000_000_000L + topic.size();
      sending(
          List.of(file),
          (changes, loaded) ->
              changes.append(
                  loaded,
                  (record, sentAt, key) -> write(record, timestamp, InputHistory.UNNAMED_FILE)));
    }
    work.csv("a.csv", "unit,x A,1 B,1 C,2");
    ingest(false, "a.csv");
    assertThat(current()).containsExactly("A,1", "B,1", "C,2", "D,1", "E,1");
  }

  @Test
  void shouldWithdrawWhatALaterReleaseTakesOutOfTheSeries() {
    define("kind: sum, id: id, version: v, where: {k: a}");
    work.csv("1.csv", "id,unit,x,k,v 1,A,1,a,1 2,B,2,a,1 3,C,3,a,1")
        .csv("2.csv", "id,unit,x,k,v 1,A,1,b,2 2,B,2,a,1 3,C,3,b,1");
    ingest(false, "1.csv");

    assertThat(ingest(false, "2.csv")).isOne();
    assertThat(current()).containsExactly("B,2", "C,3");
    assertThat(said.toString()).contains("1 withdrawn").doesNotContain("cannot replace");
    assertThat(ingest(false, "2.csv")).isZero();
    assertThat(ingest(true, "2.csv")).isOne();
    assertThat(current()).containsExactly("B,2");
  }
}
