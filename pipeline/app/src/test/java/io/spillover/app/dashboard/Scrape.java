package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The samples of a page in Prometheus' text format. */
record Scrape(List<Reading> readings) {
  private static final Pattern LINE = Pattern.compile("(\\w+)(?:\\{(.*)})? (\\S+)");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"((?:[^\"\\\\]|\\\\.)*+)\"");

  record Reading(String metric, Map<String, String> labels, double value) {}

  static Scrape of(String page) {
    return new Scrape(
        page.lines().filter(line -> !line.startsWith("#")).map(Scrape::reading).toList());
  }

  List<Reading> named(String metric) {
    return readings.stream().filter(reading -> reading.metric().equals(metric)).toList();
  }

  /** Of the one sample that has these label values, among others. */
  double value(String metric, String... labelValues) {
    List<Reading> found =
        named(metric).stream()
            .filter(reading -> reading.labels().values().containsAll(List.of(labelValues)))
            .toList();
    assertThat(found).as("%s %s", metric, List.of(labelValues)).hasSize(1);
    return found.get(0).value();
  }

  private static Reading reading(String line) {
    Matcher parts = LINE.matcher(line);
    assertThat(parts.matches()).as(line).isTrue();
    return new Reading(
        parts.group(1),
        LABEL
            .matcher(Objects.toString(parts.group(2), ""))
            .results()
            .collect(Collectors.toMap(label -> label.group(1), label -> label.group(2))),
        Double.parseDouble(parts.group(3).replace("Inf", "Infinity")));
  }
}
