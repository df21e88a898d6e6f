package io.spillover.app.files.draft;

import io.spillover.app.files.countries.Countries;
import io.spillover.app.files.countries.Country;
import io.spillover.app.files.layouts.Reading;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.LooseText;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings the readings of several tables, and a map if there is one, to the same units. */
final class UnitMatching {
  /** A table is about a map's areas if it has this share of them, or they of its ids. */
  private static final double RELATED = 0.2;

  /** Ids are preferred to coordinates if they place this share of the rows. */
  private static final double NEARLY_ALL = 0.98;

  private static final double COUNTRIES = 0.6;

  /** How a reading's rows get their units. */
  enum Method {
    ID,
    POINT,
    /** They are about other units than the study's places. */
    NONE
  }

  /** {@code recoding} has the keys of the recoding that its ids need, if they need one. */
  record Match(
      Reading reading,
      Method method,
      List<List<ColumnProfile>> sides,
      @Nullable FlowMap recoding) {}

  /** A way to the map's ids, and the ids of the table that it takes there. */
  private record Route(
      List<List<ColumnProfile>> sides, @Nullable FlowMap recoding, Set<String> matched) {}

  private UnitMatching() {}

  /** The property of ids that the tables use as they are, or else the likeliest. */
  static ColumnProfile mapId(MapDraft map, List<Reading> readings) {
    List<ColumnProfile> candidates = map.identifying();
    return candidates.stream()
        .filter(column -> column.levels().size() >= candidates.get(0).levels().size())
        .filter(
            column ->
                readings.stream()
                    .anyMatch(
                        reading ->
                            isRelated(
                                ids(reading, reading.sides()).stream().filter(column::has).count(),
                                reading,
                                column)))
        .findFirst()
        .filter(
            column ->
                !MapDraft.isIso3(candidates.get(0))
                    || readings.stream().noneMatch(reading -> countryCode(reading).isPresent()))
        .orElse(candidates.get(0));
  }

  /** {@code path} is the map's as the study writes it. */
  static Match toMap(Reading reading, MapDraft map, ColumnProfile id, String path) {
    Route best =
        routes(reading, map, id, path).stream()
            .filter(route -> isRelated(route.matched.size(), reading, id))
            .max(
                Comparator.comparingInt((Route route) -> route.matched.size())
                    .thenComparing(route -> route.recoding == null))
            .orElse(null);
    if (best == null
        || (reading.shape() == Shape.UNIT
            && reading.point().isPresent()
            && best.sides.get(0).get(0).count(best.matched::contains)
                < NEARLY_ALL * reading.table().rows())) {
      return byPoint(reading);
    }
    return new Match(reading, Method.ID, best.sides, best.recoding);
  }

  static Match byPoint(Reading reading) {
    boolean placed = reading.shape() == Shape.UNIT && reading.point().isPresent();
    return new Match(reading, placed ? Method.POINT : Method.NONE, reading.sides(), null);
  }

  /** Without places, tables that write countries in different ways are recoded to ISO codes. */
  static List<Match> toEachOther(List<Reading> readings) {
    List<Reading> ofCountries =
        readings.stream().filter(reading -> countryCode(reading).isPresent()).toList();
    boolean recode =
        ofCountries.stream().map(Reading::table).distinct().count() > 1
            && (ofCountries.stream().map(UnitMatching::countryCode).distinct().count() > 1
                || (countryCode(ofCountries.get(0)).equals(Optional.of(CountryCode.NAME))
                    && hasTwoSpellings(ofCountries)));
    return readings.stream()
        .map(
            reading ->
                new Match(
                    reading,
                    Method.ID,
                    reading.sides(),
                    countryCode(reading)
                        .filter(code -> recode && code != CountryCode.ISO3)
                        .map(UnitMatching::toIso3)
                        .orElse(null)))
        .toList();
  }

  private static boolean hasTwoSpellings(List<Reading> readings) {
    List<Country> named =
        readings.stream()
            .flatMap(reading -> ids(reading, reading.sides()).stream())
            .distinct()
            .flatMap(id -> Countries.find(CountryCode.NAME, id).stream())
            .toList();
    return Set.copyOf(named).size() < named.size();
  }

  private static List<Route> routes(Reading reading, MapDraft map, ColumnProfile id, String path) {
    List<Route> routes = new ArrayList<>();
    for (List<List<ColumnProfile>> sides : namings(reading)) {
      Set<String> ids = ids(reading, sides);
      routes.add(new Route(sides, null, matching(ids, id::has)));
      for (ColumnProfile property : map.identifying()) {
        Set<String> known =
            property.levels().stream().map(LooseText::key).collect(Collectors.toSet());
        // Row numbers would match any small codes, and ids with two meanings stop a recoding.
        if (known.size() == map.properties().rows() - property.blanks()
            && (property.equals(id) || !property.isNumeric())) {
          FlowMap recoding =
              new FlowMap()
                  .put("file", path)
                  .put("from", property.name())
                  .put("to", id.name())
                  .put("match", "loose")
                  .put("unmatched", "drop");
          routes.add(
              new Route(sides, recoding, matching(ids, one -> known.contains(LooseText.key(one)))));
        }
      }
    }
    countryCode(reading)
        .filter(code -> MapDraft.isIso3(id))
        .ifPresent(
            code ->
                routes.add(
                    new Route(
                        reading.sides(),
                        toIso3(code),
                        matching(
                            ids(reading, reading.sides()),
                            one ->
                                Countries.find(code, one)
                                    .filter(country -> id.has(country.code(CountryCode.ISO3)))
                                    .isPresent()))));
    return routes;
  }

  /** The reading's own columns, then each that names its units in another way. */
  private static List<List<List<ColumnProfile>>> namings(Reading reading) {
    List<List<List<ColumnProfile>>> namings = new ArrayList<>(List.of(reading.sides()));
    if (reading.sides().size() == 1) {
      TableProfile table = reading.table();
      List<ColumnProfile> unit = reading.sides().get(0);
      for (ColumnProfile column : table.columns()) {
        if (!unit.equals(List.of(column))
            && (!column.isNumeric() || column.isNamed(".*(id|code|fips)"))
            && column.levels().size() <= 2 * table.distinct(unit) + (table.rows() - table.sampled())
            && table.determines(unit, column)
            && table.determines(List.of(column), unit.get(unit.size() - 1))) {
          namings.add(List.of(List.of(column)));
        }
      }
    }
    return namings;
  }

  private static boolean isRelated(long matched, Reading reading, ColumnProfile id) {
    return matched > 0
        && matched >= RELATED * Math.min(id.levels().size(), ids(reading, reading.sides()).size())
        && (matched > 1 || ids(reading, reading.sides()).size() == 1);
  }

  /** How a reading writes countries, if its units are such. A number needs its column's name. */
  private static Optional<CountryCode> countryCode(Reading reading) {
    Set<String> ids = ids(reading, reading.sides());
    if (ids.isEmpty()) {
      return Optional.empty();
    }
    ColumnProfile column = reading.sides().get(0).get(0);
    if (column.isNumeric()) {
      return Stream.of(
              Map.entry("ccode.*|cow.*", CountryCode.COW_NUMBER),
              Map.entry("gw(no|code).*", CountryCode.GW_NUMBER),
              Map.entry("iso.*", CountryCode.ISO_NUMERIC))
          .filter(kind -> column.isNamed(kind.getKey()))
          .map(Map.Entry::getValue)
          .findFirst();
    }
    // The abbreviations of states and provinces are often those of countries too.
    Stream<CountryCode> kinds =
        column.isNamed("geo|.*(iso|country).*")
            ? Stream.of(CountryCode.ISO3, CountryCode.NAME, CountryCode.COW, CountryCode.ISO2)
            : Stream.of(CountryCode.ISO3, CountryCode.NAME, CountryCode.COW);
    Function<CountryCode, Integer> found =
        kind -> matching(ids, id -> Countries.find(kind, id).isPresent()).size();
    return kinds
        .max(Comparator.comparing(found))
        .filter(kind -> found.apply(kind) >= COUNTRIES * ids.size());
  }

  private static FlowMap toIso3(CountryCode from) {
    return new FlowMap()
        .put("countries", new FlowMap().put("from", Words.of(from)).put("to", "iso3"))
        .put("unmatched", "drop");
  }

  /** None for ids that are made of several columns. */
  private static Set<String> ids(Reading reading, List<List<ColumnProfile>> sides) {
    return sides.stream()
        .filter(side -> side.size() == 1)
        .flatMap(side -> reading.kept(side.get(0)).stream())
        .collect(Collectors.toSet());
  }

  private static Set<String> matching(Set<String> ids, Predicate<String> test) {
    return ids.stream().filter(test).collect(Collectors.toSet());
  }
}
