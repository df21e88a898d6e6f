package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Eurostat's tables, with a row for each observation or a column for each period. */
final class EurostatLayout {
  private static final String TIME = "time|time_period";
  private static final String VALUE = "value|obs_value";
  private static final String NO_DIMENSION =
      "geo|" + TIME + "|" + VALUE + "|dataflow|structure.*|last_update|.*flag.*|.*_status|.*_label";

  /** The countries that stand at the other end of a flow into {@code geo}. */
  private static final String ORIGIN = "citizen|c_birth|c_resid";

  private EurostatLayout() {}

  static List<Reading> read(TableProfile table) {
    Frequency wide = table.periods();
    if (!table.has("geo") || (wide == null && !table.has(TIME, VALUE))) {
      return List.of();
    }
    Reading reading = new Reading(table, "a table of Eurostat");
    ColumnProfile geo = table.column("geo");
    List<ColumnProfile> key = new ArrayList<>(List.of(geo));
    Optional<ColumnProfile> other =
        table
            .named("partner", ORIGIN)
            .filter(column -> column.levels().size() > 1 && Totals.of(column).isEmpty());
    other.ifPresent(column -> key.add(column.isNamed(ORIGIN) ? 0 : 1, column));
    key.forEach(reading::side);
    other.ifPresent(
        unused ->
            reading.doubt(
                "has dyads from %s to %s; if they run the other way, swap 'source' and 'target'"
                    .formatted(Words.quote(key.get(0).name()), Words.quote(key.get(1).name()))));
    keepOneLevel(reading, geo);
    Measure measure = Measure.of("value", Series.Kind.VALUE);
    if (wide == null) {
      ColumnProfile time = table.column(TIME);
      TimeColumns.add(reading, List.of(time), false);
      key.add(time);
      keepOneFrequency(reading);
      measure = reading.measure("value", Series.Kind.VALUE, table.column(VALUE));
    } else {
      WideLayouts.addPeriods(reading, wide);
    }
    List<ColumnProfile> candidates =
        table.columns().stream()
            .filter(column -> !column.isNamed(NO_DIMENSION) && !key.contains(column))
            .toList();
    Breakdown.add(reading, Breakdown.dimensions(table, key, candidates), List.of(measure));
    return List.of(reading);
  }

  private static void keepOneFrequency(Reading reading) {
    reading
        .table()
        .named("freq")
        .filter(column -> column.levels().size() > 1)
        .ifPresent(
            freq ->
                Stream.of(
                        Map.entry("A|Annual", Frequency.YEAR),
                        Map.entry("Q|Quarterly", Frequency.QUARTER))
                    .filter(kind -> freq.count(level -> level.matches(kind.getKey())) > 0)
                    .findFirst()
                    .ifPresent(
                        kind -> {
                          reading.require(freq, freq.levels(level -> level.matches(kind.getKey())));
                          reading.period(kind.getValue(), false);
                          reading.doubt(
                              "takes only the rows by %s; choose others in 'where' and 'period'"
                                  .formatted(Words.of(kind.getValue())));
                        }));
  }

  /** A NUTS code lies within each code that it starts with, so one length of code is kept. */
  private static void keepOneLevel(Reading reading, ColumnProfile geo) {
    List<String> codes = reading.kept(geo);
    if (codes.stream().allMatch(code -> code.matches("[A-Z]{2}[A-Z0-9_]*"))
        && codes.stream()
            .anyMatch(
                code ->
                    IntStream.range(2, code.length())
                        .anyMatch(length -> geo.has(code.substring(0, length))))) {
      int length =
          IntStream.rangeClosed(2, 5)
              .boxed()
              .max(
                  Comparator.comparingLong(
                      size ->
                          10 * codes.stream().filter(code -> code.length() == size).count() + size))
              .orElseThrow();
      reading.exclude(geo, codes.stream().filter(code -> code.length() != length).toList());
      reading.doubt(
          "takes the regions of NUTS level %s, as the others overlap them; choose another level in 'where'"
              .formatted(length - 2));
    }
  }
}
