package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Tables with a column for each period. */
final class WideLayouts {
  private static final String INDICATOR = "(indicator|series)_code";
  private static final int MAX_INDICATORS = 40;

  private WideLayouts() {}

  /** The World Development Indicators, and DataBank's extracts. */
  static List<Reading> worldBank(TableProfile table) {
    Frequency periods = table.periods();
    if (periods == null || !table.has("country_code", INDICATOR)) {
      return List.of();
    }
    Reading reading =
        new Reading(table, "the World Bank's indicators").side(table.column("country_code"));
    addPeriods(reading, periods);
    ColumnProfile code = table.column(INDICATOR);
    Map<String, String> titles = new HashMap<>();
    table
        .named("(indicator|series)_name")
        .ifPresent(
            name ->
                IntStream.range(0, table.sampled())
                    .forEach(
                        row ->
                            titles.putIfAbsent(
                                code.cell(row),
                                ColumnProfile.slug(name.cell(row).replaceFirst("\\(.*", "")))));
    for (String indicator : code.levels().stream().limit(MAX_INDICATORS).toList()) {
      String title = titles.getOrDefault(indicator, "");
      boolean telling =
          !title.isEmpty()
              && title.length() <= 30
              && Collections.frequency(titles.values(), title) == 1;
      reading
          .measures()
          .add(
              Measure.of("", Series.Kind.VALUE)
                  .where(
                      telling ? title : ColumnProfile.slug(indicator),
                      new FlowMap().put(code.name(), indicator)));
    }
    if (code.levels().size() > MAX_INDICATORS) {
      reading.doubt(
          "lists only the first %s of %s; name those that you want in 'where'"
              .formatted(MAX_INDICATORS, Words.count(code.levels().size(), "indicator")));
    }
    return List.of(reading);
  }

  static List<Reading> general(TableProfile table) {
    Frequency periods = table.periods();
    ColumnRoles roles = new ColumnRoles(table);
    if (periods == null || roles.cell().isEmpty()) {
      return List.of();
    }
    Reading reading = new Reading(table, "a table with a column for each " + Words.of(periods));
    List<ColumnProfile> dimensions =
        roles.addCell(reading, Breakdown.dimensions(table, roles.cell(), roles.categories()));
    addPeriods(reading, periods);
    Breakdown.add(reading, dimensions, List.of(Measure.of("value", Series.Kind.VALUE)));
    return List.of(reading);
  }

  static void addPeriods(Reading reading, Frequency periods) {
    reading.keys().put("wide", "true");
    reading.period(periods, false);
  }
}
