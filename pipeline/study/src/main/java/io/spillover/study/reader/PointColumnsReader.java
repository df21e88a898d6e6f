package io.spillover.study.reader;

import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.PointColumns;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a series whose records are placed by their coordinates. */
final class PointColumnsReader {
  private PointColumnsReader() {}

  static boolean hasPoints(Section section) {
    return section.find("links").isEmpty()
        && (section.find("latitude").isPresent() || section.find("longitude").isPresent());
  }

  /** Null for a series without coordinates. */
  static @Nullable PointColumns read(Section section, Shape shape) {
    if (!hasPoints(section)) {
      section.forbid(
          "outside", "it is about points; name their 'latitude' and 'longitude', or remove it");
      return null;
    }
    if (shape != Shape.UNIT) {
      section.forbid(
          List.of("latitude", "longitude"),
          "a point gives one unit, not a pair; write shape: unit, or add 'links'");
    }
    String latitude = section.get("latitude").text();
    String longitude = section.get("longitude").text();
    if (latitude.equals(longitude)) {
      throw section.get("longitude").error("it is the column of the latitude too; name another");
    }
    Setting outside = section.find("outside").orElse(null);
    boolean drops = outside != null && outside.text().equalsIgnoreCase("drop");
    double within = 0;
    if (outside != null && !drops && !outside.text().equalsIgnoreCase("reject")) {
      if (!Character.isDigit(outside.text().charAt(0))) {
        throw outside.error(
            Words.quote(outside.text())
                + " is not allowed here; use reject, drop, or a distance such as 25km");
      }
      within = LinkSourceReader.kilometres(outside);
    }
    return new PointColumns(
        latitude,
        longitude,
        LinkSourceReader.crs(section),
        section.find("unit").isPresent(),
        drops,
        within);
  }
}
