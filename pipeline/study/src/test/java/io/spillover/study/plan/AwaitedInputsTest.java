package io.spillover.study.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AwaitedInputsTest {
  private static final String STUDY =
      """
      study: s
      period: month
      grace: 2d
      series:
        y: {shape: unit, kind: sum, time: t}
        x: {shape: unit, kind: value, time: t}
        w: {shape: undirected, kind: value, absent: zero}
      lags:
        near: {of: x, form: monadic, weights: w}
      models:
        m: {estimator: ols, formula: "y ~ lag(x, 1)"}
      """;
  private static final Set<String> MONTHS = Set.of("2020-01", "2020-02", "2020-03", "2020-04");

  @TempDir private Path directory;
  private final Map<String, Set<String>> computed =
      new HashMap<>(
          Map.of(
              "table/y",
              MONTHS,
              "table/x",
              MONTHS,
              "undated/w",
              Set.of("all"),
              "lag/near",
              MONTHS,
              "model/m",
              MONTHS));
  private final Map<String, Long> watermarks =
      new HashMap<>(Map.of("y", at("2020-04-01"), "x", at("2020-04-01"), "w", Long.MAX_VALUE));

  @Test
  void shouldExplainARunningPeriodButNotCallItOverdue() throws IOException {
    assertThat(awaited().all()).isNotEmpty().noneMatch(AwaitedInput::overdue);
    assertThat(awaited().reason("model/m", "2020-02")).isNull();
    assertThat(awaited().reason("model/m", "2020-03"))
        .isEqualTo(
            "The series 'y' keeps model 'm' provisional in 2020-03. Its watermark is"
                + " 2020-04-01T00:00:00Z, and must reach 2020-04-03T00:00:00Z. Once its records"
                + " before that time have been sent, send a watermark, or set 'idle' for it in the"
                + " study.");
  }

  @Test
  void shouldNameASeriesWithoutAWatermark() throws IOException {
    watermarks.remove("w");
    assertThat(overdue())
        .singleElement()
        .asString()
        .contains(
            "'w' keeps lag 'near' provisional from 2020-01 to 2020-04",
            "It has no watermark",
            "without a time");
  }

  @Test
  void shouldNameTheRecordsThatAFinalResultWaitsFor() throws IOException {
    Stream.of("x", "y").forEach(series -> watermarks.put(series, at("2020-05-03")));
    Stream.of("table/x", "lag/near")
        .forEach(job -> computed.put(job, Set.of("2020-01", "2020-02", "2020-03")));
    assertThat(overdue())
        .containsExactly(
            "The series 'x' keeps lag 'near' waiting in 2020-04. It has no records for 2020-04."
                + " Send them, or raise the series' 'carry' in the study.");
  }

  @Test
  void shouldNotBlameASeriesForALagThatReachesBeforeTheData() throws IOException {
    watermarks.put("y", at("2020-02-03"));
    Stream.of("table/y", "table/x", "lag/near")
        .forEach(job -> computed.put(job, Set.of("2020-01")));
    watermarks.put("x", at("2020-02-03"));
    computed.remove("model/m");
    assertThat(awaited().all()).isEmpty();
  }

  private Collection<String> overdue() throws IOException {
    return AwaitedInput.messages(awaited().all().stream().filter(AwaitedInput::overdue).toList())
        .values();
  }

  private AwaitedInputs awaited() throws IOException {
    Study study = StudyReader.read(Files.writeString(directory.resolve("study.yaml"), STUDY));
    return new AwaitedInputs(study, Jobs.of(study), computed, watermarks, at("2030-01-01"));
  }

  private static long at(String day) {
    return Instant.parse(day + "T00:00:00Z").toEpochMilli();
  }
}
