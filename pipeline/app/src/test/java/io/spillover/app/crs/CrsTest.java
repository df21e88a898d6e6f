package io.spillover.app.crs;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.spillover.app.Fuzzer;
import io.spillover.app.geo.SphereVector;
import io.spillover.study.UserError;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Coordinate;

class CrsTest {
  private static final String DEGREES =
      "GEOGCS['GCS_WGS_1984',DATUM['D_WGS_1984',SPHEROID['WGS_1984',6378137.0,298.257223563]],PRIMEM['Greenwich',0.0],UNIT['Degree',0.0174532925199433]]";
  private static final String MERCATOR =
      "PROJCS['Mine',"
          + DEGREES
          + ",PROJECTION['Mercator'],PARAMETER['Standard_Parallel_1',20.0],UNIT['Meter',1.0]]";

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "proj.tsv", delimiter = '\t', quoteCharacter = '`')
  void shouldAgreeWithProjByCodeAndByEsrisText(
      String code,
      double longitude,
      double latitude,
      double x,
      double y,
      double metres,
      String text) {
    for (Crs crs : List.of(Crs.parse(code), Crs.parse(text))) {
      double unit = crs.isProjected() ? crs.metresPerUnit() : 111_000;
      Coordinate there = requireNonNull(Crs.WGS84.to(crs).apply(longitude, latitude));
      Coordinate back = requireNonNull(crs.to(Crs.WGS84).apply(x, y));

      assertThat(there.distance(new Coordinate(x, y)) * unit).isLessThan(metres);
      assertThat(
              SphereVector.of(back.y, back.x).kilometresTo(SphereVector.of(latitude, longitude))
                  * 1000)
          .isLessThan(metres);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "urn:ogc:def:crs:EPSG::4326",
        "epsg:4326",
        "+proj=longlat +datum=WGS84 +no_defs",
        DEGREES
      })
  void shouldKnowTheSpellingsOfWgs84(String text) {
    assertThat(Crs.parse(text.replace('\'', '"')).to(Crs.WGS84).isIdentity()).isTrue();
  }

  /** The codes are systems that proj4j computes wrongly, or whose datum it would not shift. */
  @Test
  void shouldRefuseWhatItWouldHaveToGuess() {
    for (String text :
        List.of(
            "utm",
            "EPSG:5880",
            "EPSG:29873",
            "EPSG:5513",
            "EPSG:4807",
            "EPSG:5176",
            "ESRI:54008",
            "ESRI:103300",
            MERCATOR.replace("'Mercator'", "'Robinson'"),
            MERCATOR.replace("Standard_Parallel_1", "Azimuth"),
            DEGREES.replace("WGS_1984", "Local").replace("6378137", "6378388"),
            DEGREES.replace("'Greenwich',0.0", "'Paris',2.3"),
            "A[".repeat(10_000))) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Crs.parse(text.replace('\'', '"')))
          .withMessageContaining("EPSG:4326");
    }
  }

  @Test
  void shouldNotFoldAFarPointIntoAZone() {
    Transform toZone = Crs.WGS84.to(Crs.parse("+proj=tmerc +lon_0=-3 +datum=WGS84"));
    for (int longitude = -180; longitude < 180; longitude++) {
      Coordinate image = toZone.apply(longitude, 10);
      boolean nearby = image != null && image.distance(new Coordinate(0, 1_105_855)) < 500_000;
      assertThat(nearby).isEqualTo(Math.abs(longitude + 3) <= 4);
    }
  }

  @Test
  void shouldReadOrRefuseMutatedText() {
    Fuzzer.ofText(
            "crs",
            MERCATOR.replace('\'', '"'),
            "+proj=lcc +lat_1=5 +lat_2=9 +ellps=intl +towgs84=1,2,3 +units=ft")
        .withTokens("[", "]", "TOWGS84[1,2,3]", "+proj=", "+a=", "AUTHORITY[\"EPSG\",")
        .runText(300, text -> Crs.WGS84.to(parse(text)).apply(3, 7));
  }

  private static Crs parse(String text) {
    try {
      return Crs.parse(text);
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("EPSG:");
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }
}
