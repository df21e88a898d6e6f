package io.spillover.app.crs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.spillover.study.Ids;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Looks up the systems of the EPSG and of ESRI in the tables that come with proj4j. */
final class CrsRegistry {
  private static final int CODE = 0;
  private static final int NAME = 1;
  private static final int DATUM = 3;

  /**
   * ESRI has since given many of its table's codes to other systems, but not those for the world
   * and the continents. For a few of the EPSG's, the table has the axes or the rotation of the
   * datum the wrong way.
   */
  private static final Pattern TRUSTED =
      Pattern.compile(
          "ESRI:(5[34]0\\d\\d|1020[0-3]\\d)|EPSG:(?!(2065|5513|804[45]|3303|4688)$)\\d+");

  private CrsRegistry() {}

  /** The PROJ string of a code such as {@code EPSG:32630}; null if there is none. */
  static @Nullable String parameters(String code) {
    if (!TRUSTED.matcher(code).matches()) {
      return null;
    }
    int colon = code.indexOf(':');
    String start = "<" + code.substring(colon + 1) + ">";
    try (BufferedReader table = open("nad/" + code.substring(0, colon).toLowerCase(Locale.ROOT))) {
      return table
          .lines()
          .filter(line -> line.startsWith(start))
          .map(line -> line.substring(start.length()).replace("<>", "").strip())
          .findFirst()
          .orElse(null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * The PROJ string of the geographic system that has this name or this datum, as ESRI or the EPSG
   * spell them; null if there is none.
   */
  static @Nullable String geographic(String name, String datum) {
    String wantedName = key(name);
    String wantedDatum = key(datum);
    try (BufferedReader table = open("gcs.csv")) {
      for (CSVRecord row : CSVFormat.DEFAULT.parse(table)) {
        String rowName = key(row.get(NAME));
        if (key(row.get(DATUM)).equals(wantedDatum)
            || rowName.equals(wantedDatum)
            || rowName.equals(wantedName)) {
          return parameters("EPSG:" + row.get(CODE));
        }
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** {@code D_North_American_1983} is {@code North American Datum 1983}. */
  private static String key(String name) {
    return Ids.skeleton(name.replaceFirst("^(D|GCS)_", "")).replace("DATUM", "");
  }

  private static BufferedReader open(String table) {
    return new BufferedReader(
        new InputStreamReader(
            requireNonNull(CrsRegistry.class.getResourceAsStream("/proj4/" + table)), ISO_8859_1));
  }
}
