package io.spillover.app.files.countries;

import static io.spillover.study.series.CountryCode.COW_NUMBER;
import static io.spillover.study.series.CountryCode.GW_NUMBER;
import static io.spillover.study.series.CountryCode.ISO2;
import static io.spillover.study.series.CountryCode.ISO3;
import static io.spillover.study.series.CountryCode.ISO_NUMERIC;
import static io.spillover.study.series.CountryCode.NAME;
import static java.util.stream.Collectors.joining;

import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the countries that one file's ids mean. It never guesses: an id that could mean two things
 * has no match, unless the file's other ids leave only one.
 */
public final class CountryMatcher {
  private final @Nullable CountryCode from;
  private final Supplier<Set<String>> scanIds;
  private @Nullable Set<String> ids;
  private @Nullable Boolean isoNumbers;

  /**
   * For one file.
   *
   * @param from null for names and ISO codes alike
   * @param scanIds gives all the file's ids; it is called only if one is in doubt
   */
  public CountryMatcher(@Nullable CountryCode from, Supplier<Set<String>> scanIds) {
    this.from = from;
    this.scanIds = scanIds;
  }

  /** The texts that can match, for suggestions. */
  public static Set<String> known(@Nullable CountryCode from) {
    return Countries.all().stream()
        .flatMap(country -> country.all(from == null ? NAME : from).stream())
        .filter(text -> CountryNames.meanings(text).isEmpty())
        .collect(Collectors.toSet());
  }

  /** The codes of the country that an id means, from the earliest; none if it has no match. */
  public List<Country> match(String id) {
    if (from == null || from == NAME) {
      // ISO 3166 and UCDP call the Republic of the Congo so.
      if (CountryNames.meanings(id).contains("COG") && names("COD") && !names("COG")) {
        return Countries.history(ISO3, "COG");
      }
    }
    if (from != null) {
      return Countries.history(from, id);
    }
    if (isNumber(id)) {
      return hasIsoNumbers() ? Countries.history(ISO_NUMERIC, id) : List.of();
    }
    if (id.equalsIgnoreCase("NA") && !hasOtherTwoLetterCodes()) {
      return List.of();
    }
    return Stream.of(NAME, ISO3, ISO2)
        .map(kind -> Countries.history(kind, id))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Why an id has no match, to follow the id in a sentence; empty if it is simply not known. */
  public String problem(String id) {
    List<String> meanings = CountryNames.meanings(id);
    if (!meanings.isEmpty()) {
      return meanings.stream().collect(joining(" or ", "could be ", ""));
    }
    if (from == null && id.equalsIgnoreCase("NA")) {
      return "could be Namibia or a missing value";
    }
    String others =
        Stream.of(CountryCode.values())
            .flatMap(
                kind ->
                    Countries.find(kind, id).stream()
                        .map(country -> country.name() + " under 'from: " + Words.of(kind) + "'"))
            .collect(joining(" or "));
    if (!others.isEmpty()) {
      return "would be " + others;
    }
    return CountryNames.looksLikeGroup(id) ? "is a region or a group" : "";
  }

  private Set<String> ids() {
    if (ids == null) {
      ids = scanIds.get();
    }
    return ids;
  }

  /** Whether the file has an unambiguous name for a country. */
  private boolean names(String iso3) {
    return ids().stream()
        .flatMap(id -> Countries.find(NAME, id).stream())
        .anyMatch(country -> country.code(ISO3).equals(iso3));
  }

  private boolean hasOtherTwoLetterCodes() {
    return ids().stream()
        .anyMatch(
            id ->
                !id.equalsIgnoreCase("NA")
                    && Countries.find(ISO2, id).isPresent()
                    && Countries.find(NAME, id).isEmpty());
  }

  /** 840 is the United States to ISO, and the Philippines to COW. */
  private boolean hasIsoNumbers() {
    if (isoNumbers == null) {
      List<String> numbers = ids().stream().filter(CountryMatcher::isNumber).toList();
      long iso = countKnown(ISO_NUMERIC, numbers);
      isoNumbers =
          iso == numbers.size()
              && iso > countKnown(COW_NUMBER, numbers)
              && iso > countKnown(GW_NUMBER, numbers);
    }
    return isoNumbers;
  }

  private static long countKnown(CountryCode kind, List<String> codes) {
    return codes.stream().filter(code -> Countries.find(kind, code).isPresent()).count();
  }

  private static boolean isNumber(String id) {
    return !Double.isNaN(Words.number(id));
  }
}
