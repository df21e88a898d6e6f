package io.spillover.app.files.countries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.study.LooseText;
import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** The built-in table of countries, from {@code countries.csv}. */
public final class Countries {
  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setCommentMarker('#').setHeader().get();

  /** By name, each country's codes from its earliest to its last. */
  private static final Map<String, List<Country>> BY_NAME = read();

  private static final Map<CountryCode, Map<String, List<Country>>> BY_KEY = index();

  private Countries() {}

  /** Every country with its last codes; the present ones first. */
  public static List<Country> all() {
    return BY_NAME.values().stream().map(Countries::last).toList();
  }

  /** The country that has a code or a name, with the last codes under which it had that. */
  public static Optional<Country> find(CountryCode kind, String text) {
    return Optional.of(history(kind, text)).filter(all -> !all.isEmpty()).map(Countries::last);
  }

  /** As {@link #find}, with all its codes from the earliest; none for an ambiguous name. */
  static List<Country> history(CountryCode kind, String text) {
    if (kind == CountryCode.NAME && !CountryNames.meanings(text).isEmpty()) {
      return List.of();
    }
    Map<String, List<Country>> known = requireNonNull(BY_KEY.get(kind));
    return keys(kind, text).stream()
        .map(key -> known.getOrDefault(key, List.of()))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** A code keeps its punctuation, so that N/A is not Namibia. */
  static List<String> keys(CountryCode kind, String text) {
    return switch (kind) {
      case NAME -> CountryNames.keys(text);
      case ISO2, ISO3, COW -> List.of(text.toUpperCase(Locale.ROOT));
      case ISO_NUMERIC, COW_NUMBER, GW_NUMBER ->
          List.of(Double.isNaN(Words.number(text)) ? text : LooseText.key(text));
    };
  }

  private static Country last(List<Country> history) {
    return history.get(history.size() - 1);
  }

  private static Map<CountryCode, Map<String, List<Country>>> index() {
    Map<CountryCode, Map<String, List<Country>>> index = new EnumMap<>(CountryCode.class);
    for (CountryCode kind : CountryCode.values()) {
      Map<String, List<Country>> known = new HashMap<>();
      for (List<Country> history : BY_NAME.values()) {
        for (Country country : history) {
          for (String text : country.all(kind)) {
            // Its other names hold for all its time, but a code only where a row has it.
            List<Country> named =
                history.stream()
                    .filter(one -> kind == CountryCode.NAME || one.all(kind).contains(text))
                    .toList();
            keys(kind, text).forEach(key -> known.putIfAbsent(key, named));
          }
        }
      }
      index.put(kind, known);
    }
    return index;
  }

  private static Map<String, List<Country>> read() {
    Map<String, List<Country>> byName = new LinkedHashMap<>();
    try (Reader text =
        new InputStreamReader(
            requireNonNull(Countries.class.getResourceAsStream("countries.csv")), UTF_8)) {
      for (CSVRecord row : FORMAT.parse(text)) {
        byName.computeIfAbsent(row.get("name"), unused -> new ArrayList<>()).add(country(row));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byName.values().forEach(history -> history.sort(Comparator.comparingLong(Country::end)));
    return byName;
  }

  private static Country country(CSVRecord row) {
    Map<CountryCode, List<String>> codes = new EnumMap<>(CountryCode.class);
    for (CountryCode kind : CountryCode.values()) {
      String cell =
          row.get(Words.of(kind)) + (kind == CountryCode.NAME ? "|" + row.get("other_names") : "");
      codes.put(
          kind, List.of(cell.split("\\|", -1)).stream().filter(code -> !code.isEmpty()).toList());
    }
    String until = row.get("until");
    return new Country(
        codes,
        until.isEmpty()
            ? Long.MAX_VALUE
            : LocalDate.parse(until).atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli());
  }
}
