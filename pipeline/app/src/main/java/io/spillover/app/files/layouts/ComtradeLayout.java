package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** UN Comtrade's downloads, with the present column names or the older ones. */
final class ComtradeLayout {
  private static final String VALUE = "primaryvalue|trade_?value.*";
  private static final String FLOW = "flowcode|flowdesc|trade_flow";

  /** The world, the European Union, and areas "not elsewhere specified". */
  private static final Pattern NO_COUNTRY = Pattern.compile("0|97|WLD|EUR|(?!\\d+$|[A-Z]{3}$).*");

  /** The breakdowns that have a row for their total beside those of their parts. */
  private static final String BREAKDOWN =
      "partner2code|2nd_partner_code|customscode|customs_proc_code|motcode|mode_of_transport_code|moscode";

  private ComtradeLayout() {}

  static List<Reading> read(TableProfile table) {
    if (!table.has(
        "reporter_?(iso|code|desc)?",
        "partner_?(iso|code|desc)?",
        FLOW,
        VALUE,
        "period|refyear|year")) {
      return List.of();
    }
    Optional<String> naming =
        Stream.of("_?iso", "(desc)?", "_?code")
            .filter(
                suffix ->
                    Stream.of("reporter", "partner")
                        .allMatch(
                            side ->
                                table
                                    .named(side + suffix)
                                    .filter(column -> 2 * column.blanks() < table.rows())
                                    .isPresent()))
            .findFirst();
    if (naming.isEmpty()) {
      return List.of();
    }
    Reading reading =
        new Reading(table, "Comtrade's flows, each from its exporter to its importer");
    for (String side : List.of("reporter", "partner")) {
      ColumnProfile column = table.column(side + naming.get());
      reading.side(column);
      List<String> areas =
          reading.kept(column).stream()
              .filter(
                  level ->
                      column.isNamed(".*(iso|code)")
                          ? NO_COUNTRY.matcher(level).matches()
                          : level.endsWith(", nes"))
              .toList();
      if (!areas.isEmpty()) {
        reading.exclude(column, areas);
        reading.doubt(
            "leaves out what are no countries in %s: %s; take any that is a unit out of 'where'"
                .formatted(Words.quote(column.name()), Words.few(areas, Words::quote)));
      }
    }
    ColumnProfile time = table.column("period", "refyear|year");
    TimeColumns.add(reading, List.of(time), false);
    List<String> years = time.levels(level -> level.length() == 4);
    if (!years.isEmpty() && years.size() < time.levels().size()) {
      reading.require(time, years);
      reading.period(Frequency.YEAR, false);
      reading.doubt("takes the years and leaves out the months; choose others in 'where'");
    }
    boolean summed = addCommodities(reading);
    for (ColumnProfile column : table.columns()) {
      if (column.isNamed(BREAKDOWN) && column.levels().size() > 1) {
        List<String> total = column.levels(level -> level.matches("0|C00"));
        reading.require(column, total);
        summed |= total.isEmpty();
      }
    }
    addFlows(reading, summed ? Series.Kind.SUM : Series.Kind.VALUE);
    return List.of(reading);
  }

  /** Returns whether several commodities are to be added up. */
  private static boolean addCommodities(Reading reading) {
    ColumnProfile commodity = reading.table().named("cmdcode|commodity_code").orElse(null);
    if (commodity == null || commodity.levels().size() < 2) {
      return false;
    }
    if (commodity.has("TOTAL")) {
      reading.require(commodity, List.of("TOTAL"));
      return false;
    }
    // A code lies within each code that it starts with.
    List<String> within =
        commodity.levels(
            code ->
                IntStream.range(2, code.length())
                    .anyMatch(
                        length -> commodity.has(code.substring(0, length)) && length % 2 == 0));
    reading.exclude(commodity, within);
    reading.doubt(
        "adds up %s of %s, and none that lies within another; for one of them, name it in 'where'"
            .formatted(
                Words.count(commodity.levels().size() - (long) within.size(), "code"),
                Words.quote(commodity.name())));
    return true;
  }

  private static void addFlows(Reading reading, Series.Kind kind) {
    ColumnProfile flow = reading.table().column("flowcode", FLOW);
    Measure value = reading.measure("trade", kind, reading.table().column(VALUE));
    List<String> exports = flow.levels(level -> level.matches("(?i)X|exports?"));
    List<String> imports = flow.levels(level -> level.matches("(?i)M|imports?"));
    if (!exports.isEmpty()) {
      reading.measures().add(value.where("exports", new FlowMap().put(flow.name(), exports)));
    }
    if (!imports.isEmpty()) {
      reading
          .measures()
          .add(value.where("imports", new FlowMap().put(flow.name(), imports)).inReverse());
    }
    for (String other : reading.measures().isEmpty() ? flow.levels() : Set.<String>of()) {
      Measure measure =
          value.where("flow_" + ColumnProfile.slug(other), new FlowMap().put(flow.name(), other));
      reading
          .measures()
          .add(other.matches("(?i).*import.*|.M|MI.|MO.") ? measure.inReverse() : measure);
    }
    if (kind == Series.Kind.VALUE) {
      reading.doubt(
          "takes a pair without a row for unknown; if such a pair did not trade, add 'absent:"
              + " zero'");
    }
  }
}
