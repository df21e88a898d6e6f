package io.spillover.study.series;

import io.spillover.study.LooseText;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A table from the unit ids that files use to those of the study.
 *
 * @param ids pairs given in the study, which come before those of the file or the countries
 * @param loose whether ids match without their case, accents, punctuation and leading zeros
 * @param place the study file, the line and the key that define it
 */
public record Recoding(
    String name,
    @Nullable Lookup lookup,
    @Nullable Countries countries,
    Map<String, String> ids,
    boolean loose,
    Unmatched unmatched,
    String place) {
  /** What {@code recode: countries} means, unless the study has a recoding of that name. */
  public static final Recoding COUNTRIES =
      new Recoding(
          "countries",
          null,
          new Countries(null, CountryCode.ISO3),
          Map.of(),
          false,
          Unmatched.REJECT,
          "recode: countries");

  /**
   * The built-in table.
   *
   * @param from null for names and ISO codes alike
   */
  public record Countries(@Nullable CountryCode from, CountryCode to) {}

  /** A file's columns. With {@code start} or {@code end}, a row holds only between those dates. */
  public record Lookup(
      Path file,
      FileFormat format,
      String from,
      String to,
      @Nullable String start,
      @Nullable String end) {}

  /** What becomes of a row whose id the table lacks. */
  public enum Unmatched {
    REJECT,
    KEEP,
    DROP
  }

  /** The same for all ids that match each other. */
  public String key(String id) {
    return loose ? LooseText.key(id) : id;
  }
}
