package io.spillover.streams;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.Alert;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.WarningList;
import io.spillover.spatial.Fit;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.Words;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Results as sorted lines of text, with every bit of every number, for comparing. */
public final class ResultLines {
  private ResultLines() {}

  public static List<String> of(List<Result> results) {
    List<String> lines = new ArrayList<>();
    for (Result result : results) {
      result.tables().forEach(table -> add(table, lines));
      if (result.report() != null) {
        add(result.report(), lines);
      }
      if (result.warnings() != null) {
        lines.add(line("warnings", result.warnings()));
      }
      for (DetectedAlert alert : result.alerts()) {
        lines.add(
            line(
                "alerts",
                alert.id(),
                alert.kind(),
                alert.cell(),
                alert.severity(),
                alert.observed(),
                alert.expected(),
                alert.message()));
      }
    }
    Collections.sort(lines);
    return lines;
  }

  /** What a consumer holds once it has read the output topics to their end. */
  public static List<String> ofPublished(List<TopicReader.Delivery> output) {
    Map<Topic, Map<String, SpecificRecord>> latest = new HashMap<>();
    Topic.all().forEach(topic -> latest.put(topic, new HashMap<>()));
    output.forEach(
        delivery ->
            latest
                .get(delivery.topic())
                .compute(
                    delivery.key(),
                    (key, old) ->
                        delivery.value() == null ? null : ResultDecoder.message(delivery.value())));
    List<Result> results = new ArrayList<>();
    for (ResultKind kind : ResultKind.values()) {
      Topic topic = Topic.of(kind);
      latest
          .get(topic)
          .values()
          .forEach(block -> results.add(Result.of(ResultDecoder.table(topic, block))));
    }
    latest
        .get(Topic.WARNINGS)
        .values()
        .forEach(
            list -> results.add(Result.NOTHING.with(ResultDecoder.warnings((WarningList) list))));
    assertThat(latest.get(Topic.IMPACTS).keySet()).isEqualTo(latest.get(Topic.REFITS).keySet());
    latest
        .get(Topic.REFITS)
        .forEach(
            (key, refit) ->
                results.add(
                    Result.ofFit(
                        ResultDecoder.report(
                            (Refit) refit, (Impacts) latest.get(Topic.IMPACTS).get(key)),
                        List.of())));
    results.add(
        Result.ofAlerts(
            latest.get(Topic.ALERTS).values().stream()
                .map(Alert.class::cast)
                .filter(alert -> !"cleared".contentEquals(alert.getEvent()))
                .map(ResultDecoder::alert)
                .toList()));
    return of(results);
  }

  private static void add(ResultTable table, List<String> lines) {
    String start = line(Words.of(table.kind()), table.name(), table.period());
    Stream.of(table.problem(), table.note())
        .filter(Objects::nonNull)
        .forEach(text -> lines.add(line(start, text)));
    for (ResultTable.Part part : table.parts()) {
      for (int row = 0; row < part.size(); row++) {
        StringBuilder line =
            new StringBuilder(part.variant().isEmpty() ? start : line(start, part.variant()));
        for (List<String> keys : part.keys()) {
          line.append(',').append(keys.get(row));
        }
        for (double[] values : part.values()) {
          line.append(',').append(values[row]);
        }
        lines.add(line.toString());
      }
    }
  }

  private static void add(FitReport report, List<String> lines) {
    Fit fit = report.fit();
    lines.add(
        line(
            "fits",
            report.model(),
            report.period(),
            Words.of(fit.status()),
            report.state(),
            report.estimator(),
            fit.message(),
            fit.coefficients(),
            Arrays.toString(fit.covariance()),
            fit.statistics(),
            fit.impacts()));
  }

  private static String line(Object... cells) {
    return Stream.of(cells).map(String::valueOf).collect(joining(","));
  }
}
