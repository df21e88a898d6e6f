package io.spillover.app.dashboard;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a PromQL query asks of a service. Whether it is well formed is left to promtool.
 *
 * @param caption the legend or the annotations, which may name labels too
 */
record PromQuery(String text, String caption) {
  private static final String QUOTED = "\"([^\"]*)\"";
  private static final Pattern GROUPING =
      Pattern.compile("\\b(?:by|on|without|ignoring|group_left) ?\\(([^)]*)\\)");
  private static final Pattern SELECTOR =
      Pattern.compile("(?<![\\w$\"])([a-zA-Z_]\\w*+)(?! ?\\()(?:\\{([^}]*)})?");
  private static final Pattern MATCHER = Pattern.compile("(\\w+)(=~|!~|!=|=)" + QUOTED);
  private static final Pattern SHOWN = Pattern.compile("\\{\\{ ?(?:\\$labels\\.)?(\\w+) ?}}");
  private static final Set<String> KEYWORDS = Set.of("and", "or", "unless", "offset", "bool");

  /** Prometheus makes these itself. */
  private static final Set<String> OWN_METRICS = Set.of("up", "ALERTS");

  /** Prometheus adds these to every series of a target. */
  private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

  /** The metrics, labels and label values that it names and the page lacks. */
  List<String> missingFrom(Scrape page) {
    List<String> missing = new ArrayList<>();
    Set<String> labels = new HashSet<>(TARGET_LABELS);
    for (MatchResult selector :
        SELECTOR.matcher(GROUPING.matcher(text).replaceAll("()")).results().toList()) {
      String metric = selector.group(1);
      if (KEYWORDS.contains(metric) || OWN_METRICS.contains(metric)) {
        continue;
      }
      List<Scrape.Reading> readings = page.named(metric);
      if (readings.isEmpty()) {
        missing.add(metric);
      }
      readings.forEach(reading -> labels.addAll(reading.labels().keySet()));
      MATCHER
          .matcher(Objects.toString(selector.group(2), ""))
          .results()
          .filter(matcher -> !TARGET_LABELS.contains(matcher.group(1)))
          .filter(matcher -> readings.stream().noneMatch(reading -> has(reading, matcher)))
          .forEach(matcher -> missing.add(metric + " " + matcher.group()));
    }
    Stream.concat(GROUPING.matcher(text).results(), SHOWN.matcher(caption).results())
        .flatMap(list -> Stream.of(list.group(1).split(", ?", -1)))
        .filter(label -> !label.isEmpty() && !labels.contains(label))
        .forEach(missing::add);
    return missing;
  }

  /** A pattern or a Grafana variable needs only the label; a plain value must occur. */
  private static boolean has(Scrape.Reading reading, MatchResult matcher) {
    String value = reading.labels().get(matcher.group(1));
    String wanted = matcher.group(3);
    return value != null && (!wanted.matches("[\\w|]+") || value.matches(wanted));
  }
}
