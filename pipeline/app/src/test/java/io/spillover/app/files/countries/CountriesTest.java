package io.spillover.app.files.countries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.spillover.app.Workspace;
import io.spillover.app.files.series.OneSeries;
import io.spillover.app.maps.WorldMap;
import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table of countries, and recoding by it. */
class CountriesTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private OneSeries read(String kinds, String year, String ids) {
    String rows =
        List.of(ids.split(";", -1)).stream()
            .map(id -> "\"" + id + "\"," + year + "\n")
            .collect(Collectors.joining("", "unit,t\n", ""));
    return OneSeries.read(
        work.write("x.csv", rows),
        kinds.isEmpty() ? "" : "recodings: {countries: {countries: {" + kinds + "}}}",
        "file: x.csv, shape: unit, kind: sum, recode: countries"
            + (year.isEmpty() ? "" : ", time: t"));
  }

  private static String units(OneSeries read) {
    return read.records().stream()
        .map(row -> row.substring("all ".length(), row.length() - " 1".length()))
        .collect(Collectors.joining(" "));
  }

  @Test
  void shouldAgreeWithJavasListOfIsoCodesAndNames() {
    for (String iso2 : Locale.getISOCountries()) {
      Locale locale = new Locale("", iso2);
      Country country = Countries.find(CountryCode.ISO2, iso2).orElseThrow();
      assertThat(country.code(CountryCode.ISO3)).isEqualTo(locale.getISO3Country());
      Countries.find(CountryCode.NAME, locale.getDisplayCountry(Locale.ENGLISH))
          .ifPresent(named -> assertThat(named).isEqualTo(country));
    }
  }

  @Test
  void shouldGiveEachNameToOneCountry() {
    Map<String, String> owners = new HashMap<>();
    for (Country country : Countries.all()) {
      for (String name : country.all(CountryCode.NAME)) {
        for (String key : Countries.keys(CountryCode.NAME, name)) {
          assertThat(owners.computeIfAbsent(key, unused -> country.name()))
              .as(name)
              .isEqualTo(country.name());
        }
        Countries.find(CountryCode.ISO3, name)
            .or(() -> Countries.find(CountryCode.ISO2, name))
            .ifPresent(coded -> assertThat(coded).as(name).isEqualTo(country));
      }
    }
  }

  /** If this fails, run the tool that makes the map. */
  @Test
  void shouldBeTheSourceOfTheWorldMapsNamesAndCodes() throws IOException {
    try (InputStream map =
        WorldMap.class.getResourceAsStream("/io/spillover/app/dashboard/world.geojson")) {
      JsonNode features = new ObjectMapper().readTree(map).get("features");
      assertThat(features.size()).isGreaterThan(200);
      for (JsonNode feature : features) {
        JsonNode drawn = feature.get("properties");
        Country country =
            Countries.find(CountryCode.ISO3, drawn.get("iso3").asText()).orElseThrow();
        assertThat(1 + drawn.path("other_names").size())
            .isEqualTo(country.all(CountryCode.NAME).size());
        for (CountryCode kind : CountryCode.values()) {
          if (kind != CountryCode.GW_NUMBER) {
            assertThat(drawn.path(Words.of(kind)).asText()).isEqualTo(country.code(kind));
            assertThat(Countries.find(kind, country.code(kind)))
                .isIn(Optional.empty(), Optional.of(country));
          }
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Korea, Republic of;Korea, Dem. People's Rep.              | KOR PRK
          Congo, The Democratic Republic of the;Congo (Brazzaville) | COD COG
          DR Congo (Zaire);Congo                                    | COD COG
          COTE D’IVOIRE;St. Kitts & Nevis;Viet Nam                  | CIV KNA VNM
          West Germany (FRG);East Germany (GDR);Soviet Union        | DDR DEU SUN
          Virgin Islands (U.S.);Virgin Islands, British             | VGB VIR
          NA;EL;uk;ZAR                                              | COD GBR GRC NAM
          004;840;32.0                                              | AFG ARG USA
          """)
  void shouldKnowNamesAndIsoCodes(String ids, String units) {
    OneSeries read = read("", "", ids);
    assertThat(read.rejects()).isEmpty();
    assertThat(units(read)).isEqualTo(units);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Congo;Gabon                    | could be COG or COD
          Congo;Zaire;Congo, Rep.        | could be COG or COD
          Korea;North Korea              | could be KOR or PRK
          NA;Niger                       | could be Namibia or a missing value
          N/A;NE                         | 'N/A' is not in
          South Asia;South Africa        | is a region or a group
          WLD;ZAF                        | is a region or a group
          840;Japan                      | Philippines under 'from: cow_number'
          GMY;USA                        | Germany under 'from: cow'
          South Vietnam;Vietnam          | which has no iso3
          Phillipines;Chad               | (is it 'Philippines'?)
          """)
  void shouldNotGuess(String ids, String reason) {
    assertThat(read("", "", ids).rejects()).singleElement().asString().contains("x.csv:2", reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from: iso3, to: cow_number       | 1930 | DEU;YEM     | 255 678
          from: iso3, to: cow_number       | 1970 | DEU;DDR     | 260 265
          from: iso3, to: cow_number       | 2000 | DEU;YEM     | 255 679
          from: iso3, to: cow_number       |      | DEU;YEM     | 255 679
          from: gw_number, to: cow         | 1970 | 260;678;817 | GFR RVN YAR
          from: gw_number, to: cow_number  | 2010 | 340;345;970 | 345 345 946
          from: cow_number, to: gw_number  | 1995 | 345;255;970 | 260 345 971
          from: cow_number, to: gw_number  | 2010 | 345         | 340
          from: cow_number, to: iso3       | 1980 | 365;260;315 | CSK DEU RUS
          from: name, to: cow              | 1980 | USSR;Turkey | RUS TUR
          from: iso2, to: iso_numeric      |      | NA;AF       | 004 516
          from: cow, to: name              |      | AUS         | Austria
          """)
  void shouldTranslateCodesAsOfTheRowsTime(String kinds, String year, String ids, String units) {
    assertThat(units(read(kinds, year == null ? "" : year, ids))).isEqualTo(units);
  }
}
