package io.spillover.study.series;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The areas of a map or the cells of a grid. A place is known by its position in {@link #ids}.
 * Implementations are immutable, and read no file.
 */
public interface Places {
  /** In place of a position. */
  int NONE = -1;

  /** In degrees of WGS 84. */
  record Position(double latitude, double longitude) {}

  /**
   * Finds the places of points in one coordinate system, where x is the longitude or the easting.
   * It serves one thread.
   */
  interface Locator {
    /** The places that hold a point, with their edges, in id order; perhaps none. */
    int[] covering(double x, double y);

    /** Whether a point is in a place and not on its edge. */
    boolean isInside(int place, double x, double y);

    /** The place whose edge is nearest, up to a distance; else {@link #NONE}. */
    int nearest(double x, double y, double kilometres);

    /** Whether the numbers can be a point at all, as a latitude of 95° cannot. */
    boolean isValid(double x, double y);
  }

  /** In id order. */
  List<String> ids();

  /** What a reader would call a place; its id if it has no name. */
  String name(int place);

  /** The centre of a place's area; null if it has no shape. */
  @Nullable Position centre(int place);

  /** A place's polygons, each as its rings, each as longitude and latitude in turn. */
  List<List<double[]>> outline(int place);

  /** For each place, the positions of those that it touches, in ascending order. */
  List<int[]> neighbours(LinkSource.Contiguity rule);

  /**
   * A new locator.
   *
   * @param crs that of the points; null for degrees of WGS 84
   * @throws IllegalArgumentException if the CRS is unknown; the message is for the user
   */
  Locator locator(@Nullable String crs);

  /** The side of a grid's cells in degrees; empty for a map's areas. */
  OptionalDouble cellSize();

  /** Changes with any id or shape. */
  String digest();
}
