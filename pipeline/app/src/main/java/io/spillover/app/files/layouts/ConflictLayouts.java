package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The layouts of ACLED, UCDP, the Global Terrorism Database and ICEWS. */
final class ConflictLayouts {
  /** An id that a spreadsheet has rounded, such as 2.01401E+11. */
  private static final Pattern ROUNDED = Pattern.compile("\\d[.,]\\d+E\\+\\d+");

  private ConflictLayouts() {}

  static List<Reading> acled(TableProfile table) {
    if (!table.has("event_id_cnty", "event_date", "country|admin1")) {
      return List.of();
    }
    Reading reading = events(table, "ACLED's events", "event_id_cnty", "event_date");
    area(reading, "country", "admin1");
    table
        .named("timestamp")
        .filter(column -> column.blanks() == 0 && column.mostly(cell -> cell.matches("\\d+")))
        .ifPresent(column -> reading.keys().put("version", column.name()));
    sum(reading, "fatalities", "fatalities");
    noteNonViolent(reading);
    return List.of(reading);
  }

  /** ACLED's aggregated files have a row for each week, province and kind of event. */
  static List<Reading> acledWeeks(TableProfile table) {
    if (!table.has("week", "country", "admin1", "sub_event_type", "events")) {
      return List.of();
    }
    Reading reading = new Reading(table, "ACLED's weekly counts");
    area(reading, "country", "admin1");
    TimeColumns.add(reading, List.of(table.column("week")), false);
    reading.period(Frequency.WEEK, false);
    ColumnRoles.point(table).ifPresent(reading::point);
    sum(reading, "events", "events");
    sum(reading, "fatalities", "fatalities");
    noteNonViolent(reading);
    return List.of(reading);
  }

  private static void noteNonViolent(Reading reading) {
    reading
        .table()
        .named("event_type")
        .ifPresent(
            type -> {
              List<String> peaceful =
                  type.levels(level -> level.matches("(?i)protests|strategic developments?"));
              if (!peaceful.isEmpty()) {
                reading.doubt(
                    "counts every kind of event; for violence alone, add 'where: %s'"
                        .formatted(
                            new FlowMap()
                                .put(type.name(), new FlowMap().putList("not", peaceful))));
              }
            });
  }

  static List<Reading> ucdp(TableProfile table) {
    if (!table.has("id", "type_of_violence", "date_start", "best", "country(_id)?")) {
      return List.of();
    }
    Reading reading = events(table, "UCDP's georeferenced events", "id", "date_start");
    area(reading, table.has("country") ? "country" : "country_id", "adm_1");
    sum(reading, "deaths", "best");
    table.named("where_prec").ifPresent(precision -> keepWithinProvinces(reading, precision));
    table
        .named("date_prec")
        .ifPresent(
            precision -> {
              if (precision.has("5")) {
                reading.doubt(
                    "puts %s that are dated less exactly than to a month in their first month; to leave them out, add 'where: {%s: {max: 4}}'"
                        .formatted(
                            Words.part(precision.count("5"::equals), table.rows(), "event"),
                            precision.name()));
              }
            });
    return List.of(reading);
  }

  /** From 5 up, UCDP's point is the centre of a large area, of a country or of a sea. */
  private static void keepWithinProvinces(Reading reading, ColumnProfile precision) {
    long vague = precision.count(level -> ColumnProfile.number(level) > 4);
    if (vague > 0) {
      reading
          .point()
          .ifPresent(
              point ->
                  reading.point(
                      new Reading.Point(
                          point.latitude(),
                          point.longitude(),
                          new FlowMap().put(precision.name(), new FlowMap().put("max", "4")),
                          "leaves out %s whose province is unknown; to put them at the centre of their region or country, remove %s from 'where'"
                              .formatted(
                                  Words.part(vague, reading.table().rows(), "event"),
                                  Words.quote(precision.name())))));
    }
  }

  static List<Reading> ucdpCountryYears(TableProfile table) {
    if (!table.has("country_cy", "year_cy", "(sb|ns|os)_total_deaths_best_cy")) {
      return List.of();
    }
    Reading reading = new Reading(table, "UCDP's country-years").side(table.column("country_cy"));
    TimeColumns.add(reading, List.of(table.column("year_cy")), false);
    for (String measure :
        List.of(
            "deaths cumulative_total_deaths_in_orgvio",
            "state_based sb_total_deaths",
            "non_state ns_total_deaths",
            "one_sided os_total_deaths")) {
      String[] names = measure.split(" ", 2);
      table
          .named(names[1] + "_best_cy")
          .ifPresent(
              column ->
                  reading.measures().add(reading.measure(names[0], Series.Kind.VALUE, column)));
    }
    return List.of(reading);
  }

  static List<Reading> gtd(TableProfile table) {
    if (!table.has("eventid", "iyear", "imonth", "country_txt")) {
      return List.of();
    }
    Reading reading =
        events(table, "the Global Terrorism Database", "eventid", "iyear", "imonth", "iday");
    area(reading, "country_txt", "provstate");
    sum(reading, "nkill", "nkill");
    sum(reading, "nwound", "nwound");
    ColumnProfile year = table.column("iyear");
    if (!year.has("1993")
        && year.count(level -> ColumnProfile.number(level) < 1993) > 0
        && year.count(level -> ColumnProfile.number(level) > 1993) > 0) {
      // The database's records of that year were lost.
      reading.keys().putList("gaps", List.of("1993"));
    }
    return List.of(reading);
  }

  static List<Reading> icews(TableProfile table) {
    if (!table.has("event_id", "event_date", "source_country", "target_country")) {
      return List.of();
    }
    List<Reading> readings = new ArrayList<>();
    if (table.has("country")) {
      readings.add(
          events(table, "ICEWS's events, by where they happened", "event_id", "event_date")
              .side(table.column("country")));
    }
    Reading dyads =
        events(table, "ICEWS's events, by the actors' countries", "event_id", "event_date");
    dyads.side(table.column("source_country")).side(table.column("target_country"));
    dyads.measures().set(0, Measure.of("interactions", Series.Kind.SUM));
    readings.add(dyads);
    table
        .named("intensity")
        .ifPresent(
            intensity -> {
              FlowMap hostile =
                  new FlowMap().put(intensity.name(), new FlowMap().put("max", "-0.1"));
              for (Reading reading : readings) {
                Measure all = reading.measures().get(0);
                reading.measures().add(all.where("hostile_" + all.name(), hostile));
              }
            });
    return readings;
  }

  /** A list of events with its time, id and point, and a series that counts them. */
  private static Reading events(TableProfile table, String description, String id, String... time) {
    Reading reading = new Reading(table, description);
    TimeColumns.add(
        reading, Stream.of(time).flatMap(part -> table.named(part).stream()).toList(), true);
    ColumnProfile ids = table.column(id);
    if (ids.levels().stream().anyMatch(ROUNDED.asMatchPredicate())) {
      reading.doubt(
          "does not use the ids in %s, which a spreadsheet has rounded; download the file again, so that corrections can replace its rows"
              .formatted(Words.quote(ids.name())));
    } else {
      reading.keys().put("id", ids.name());
    }
    ColumnRoles.point(table).ifPresent(reading::point);
    reading.measures().add(Measure.of("events", Series.Kind.SUM));
    return reading;
  }

  /** The units are countries, or the provinces of a file that has only one country. */
  private static void area(Reading reading, String country, String province) {
    TableProfile table = reading.table();
    boolean several = table.named(country).filter(column -> column.levels().size() > 1).isPresent();
    reading.side(
        several || table.named(province).filter(column -> column.levels().size() > 1).isEmpty()
            ? table.column(country, province)
            : table.column(province));
  }

  private static void sum(Reading reading, String name, String column) {
    reading
        .table()
        .named(column)
        .ifPresent(found -> reading.measures().add(reading.measure(name, Series.Kind.SUM, found)));
  }
}
