package io.spillover.study.table;

import io.spillover.study.Words;
import io.spillover.study.series.Places;
import io.spillover.study.series.PointColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gives the points of one series their places, and counts what looks wrong with them. It serves one
 * thread.
 */
public final class PointPlacer {
  /** Slivers between neighbours hold fewer of the points than this. */
  private static final double OVERLAP_SHARE = 0.01;

  private static final int EXAMPLES = 3;

  private final Places places;
  private final PointColumns keys;
  private final Places.Locator locator;
  private final SortedSet<String> overlaps = new TreeSet<>();
  private final List<String> outsideExamples = new ArrayList<>();
  private long points;
  private long inside;
  private long insideIfSwapped;
  private long atOrigin;
  private long overlapped;
  private long dropped;
  private long droppedBlank;

  /**
   * A placer that has seen no point.
   *
   * @throws IllegalArgumentException if the CRS is unknown; the message goes on from "the CRS"
   */
  public PointPlacer(Places places, PointColumns keys) {
    this.places = places;
    this.keys = keys;
    locator = places.locator(keys.crs());
  }

  /**
   * The id of a point's place; null if the point is dropped.
   *
   * @param x the longitude or the easting
   * @throws Rejection if it is no point, or is in no place and may not be dropped
   */
  public @Nullable String place(double x, double y) throws Rejection {
    points++;
    atOrigin += x == 0 && y == 0 ? 1 : 0;
    boolean valid = locator.isValid(x, y);
    int[] covering = valid ? locator.covering(x, y) : new int[0];
    if (covering.length > 0) {
      inside++;
      if (covering.length > 1) {
        noteOverlap(covering, x, y);
      }
      return places.ids().get(covering[0]);
    }
    boolean swapped = locator.isValid(y, x) && locator.covering(y, x).length > 0;
    insideIfSwapped += swapped ? 1 : 0;
    int nearest = valid && keys.within() > 0 ? locator.nearest(x, y, keys.within()) : Places.NONE;
    if (nearest != Places.NONE) {
      return places.ids().get(nearest);
    }
    if (!valid || !keys.dropsOutside()) {
      throw new Rejection(Rejection.Code.BAD_VALUE, describe(x, y) + " " + problem(valid, swapped));
    }
    dropped++;
    if (outsideExamples.size() < EXAMPLES && !outsideExamples.contains(describe(x, y))) {
      outsideExamples.add(describe(x, y));
    }
    return null;
  }

  /** Counts a record without coordinates, and says whether it is dropped and not to be rejected. */
  public boolean dropsBlank() {
    droppedBlank += keys.dropsOutside() ? 1 : 0;
    return keys.dropsOutside();
  }

  /** What is wrong with the points so far. Each goes on from the name of the series. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (dropped > 0) {
      warnings.add(
          "leaves out %s that lie in no place, such as %s; a distance such as 'outside: 25km' gives those near a place to it"
              .formatted(share(dropped, points), String.join("; ", outsideExamples)));
    }
    if (droppedBlank > 0) {
      warnings.add(
          "leaves out %s that lack their coordinates; 'unit' names a column to use in their stead"
              .formatted(share(droppedBlank, points + droppedBlank)));
    }
    // A point or two may lie across the diagonal from a place by chance.
    if (2 * insideIfSwapped > points - inside
        && (insideIfSwapped > 2 || insideIfSwapped > inside)) {
      warnings.add(
          "seems to have latitude and longitude swapped: %s are in no place, and would be in one the other way round; check 'latitude: %s' and 'longitude: %s'"
              .formatted(share(insideIfSwapped, points), keys.latitude(), keys.longitude()));
    }
    if (atOrigin > 1) {
      warnings.add(
          "has %s at exactly 0, 0, which often stands for an unknown location; to leave them out, add 'where: {%s: {not: [0]}}'"
              .formatted(share(atOrigin, points), keys.latitude()));
    }
    if (overlapped > OVERLAP_SHARE * points) {
      warnings.add(
          "has %s where places overlap, such as %s; each goes to the id that sorts first, so pick one level of areas with 'where' in 'places'"
              .formatted(share(overlapped, points), String.join("; ", overlaps)));
    }
    return warnings;
  }

  private void noteOverlap(int[] covering, double x, double y) {
    if (locator.isInside(covering[0], x, y) && locator.isInside(covering[1], x, y)) {
      overlapped++;
      if (overlaps.size() < EXAMPLES) {
        overlaps.add(
            Words.quote(places.ids().get(covering[0]))
                + " and "
                + Words.quote(places.ids().get(covering[1])));
      }
    }
  }

  private String problem(boolean valid, boolean swapped) {
    String fault =
        !valid
            ? keys.crs() == null
                ? "is no point in degrees"
                : "is no point in " + Words.shorten(keys.crs())
            : keys.within() > 0
                ? "is more than " + number(keys.within()) + " km from every place"
                : "is in no place";
    if (swapped) {
      return fault + "; check whether latitude and longitude are swapped";
    }
    return fault
        + (!valid
            ? "; correct it, or for projected coordinates set 'crs', as in EPSG:32630"
            : keys.within() > 0
                ? "; correct it, or set a longer 'outside', or 'outside: drop'"
                : "; correct it, or set 'outside' to drop or to a distance such as 25km");
  }

  private String describe(double x, double y) {
    return "%s %s, %s %s".formatted(keys.latitude(), number(y), keys.longitude(), number(x));
  }

  private static String number(double value) {
    return Math.abs(value) < 1e12
        ? String.format(Locale.ROOT, "%.6f", value).replaceFirst("\\.?0*$", "")
        : Double.toString(value);
  }

  private static String share(long part, long whole) {
    double percent = 100.0 * part / whole;
    return String.format(
        Locale.ROOT,
        "%,d of %s (%s%%)",
        part,
        Words.count(whole, "point"),
        percent < 0.1 ? "under 0.1" : String.format(Locale.ROOT, "%.1f", percent));
  }
}
