package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes series of a table that has several rows for a cell and period, such as one for each sex or
 * indicator. Such rows are never added up: they may overlap, or be in different units.
 */
final class Breakdown {
  private static final int MAX_SERIES = 40;
  private static final int MAX_DIMENSIONS = 8;

  private Breakdown() {}

  /**
   * The few columns that, with a key, tell the most rows apart.
   *
   * @param candidates of two that do equally well, the earlier is taken
   */
  static List<ColumnProfile> dimensions(
      TableProfile table, List<ColumnProfile> key, List<ColumnProfile> candidates) {
    List<ColumnProfile> all = new ArrayList<>(key);
    long told = table.distinct(all);
    while (told < table.sampled() && all.size() < key.size() + MAX_DIMENSIONS) {
      ColumnProfile best = null;
      for (ColumnProfile candidate : candidates) {
        long with = table.distinct(Stream.concat(all.stream(), Stream.of(candidate)).toList());
        if (with > told) {
          best = candidate;
          told = with;
        }
      }
      if (best == null) {
        break;
      }
      all.add(best);
    }
    // In a sorted file, a dimension may first change after the sampled rows.
    for (ColumnProfile candidate : candidates) {
      if (candidate.levels().size() > 1
          && table.distinct(List.of(candidate)) == 1
          && all.stream()
              .skip(key.size())
              .noneMatch(other -> other.levels().size() == candidate.levels().size())) {
        all.add(candidate);
      }
    }
    return List.copyOf(all.subList(key.size(), all.size()));
  }

  /** Takes the total of each dimension that has one, and a series for each level of the others. */
  static void add(Reading reading, List<ColumnProfile> dimensions, List<Measure> measures) {
    Map<ColumnProfile, String> totals = new LinkedHashMap<>();
    List<ColumnProfile> open = new ArrayList<>();
    for (ColumnProfile dimension : dimensions) {
      if (dimension.levels().size() > 1) {
        Totals.of(dimension)
            .ifPresentOrElse(total -> totals.put(dimension, total), () -> open.add(dimension));
      }
    }
    totals.forEach(
        (dimension, total) -> {
          reading.require(dimension, List.of(total));
          reading.doubt(
              "takes only the rows whose %s is %s; for a part of that, name another in 'where'"
                  .formatted(Words.quote(dimension.name()), Words.quote(total)));
        });
    List<List<String>> combinations = combinations(reading.table(), open, totals);
    if (open.isEmpty() || combinations.isEmpty()) {
      reading.measures().addAll(measures);
      return;
    }
    reading.doubt(
        "has a series for each %s (%s%s), and does not add them up; if they are parts of a whole, make one series with 'kind: sum'"
            .formatted(
                Words.few(open, column -> Words.quote(column.name())),
                combinations.size() > MAX_SERIES ? "the first " + MAX_SERIES + " of " : "",
                Words.count(combinations.size(), "level")));
    for (List<String> levels : combinations.subList(0, Math.min(MAX_SERIES, combinations.size()))) {
      FlowMap where = new FlowMap();
      IntStream.range(0, open.size()).forEach(k -> where.put(open.get(k).name(), levels.get(k)));
      String label = ColumnProfile.slug(String.join(" ", levels));
      for (Measure measure : measures) {
        boolean plain =
            measures.size() == 1
                && measure.name().matches("(obs_)?values?")
                && label.matches("\\p{L}.*");
        reading.measures().add(measure.where(plain ? label : measure.name() + "_" + label, where));
      }
    }
  }

  /** Of several dimensions, those that the sampled rows have beside the totals. */
  private static List<List<String>> combinations(
      TableProfile table, List<ColumnProfile> open, Map<ColumnProfile, String> totals) {
    if (open.size() == 1) {
      return open.get(0).levels().stream().map(List::of).toList();
    }
    return IntStream.range(0, table.sampled())
        .filter(
            row ->
                totals.entrySet().stream()
                    .allMatch(total -> total.getKey().cell(row).equals(total.getValue())))
        .mapToObj(row -> TableProfile.cells(open, row))
        .distinct()
        .toList();
  }
}
