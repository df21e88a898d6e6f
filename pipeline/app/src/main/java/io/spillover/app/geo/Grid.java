package io.spillover.app.geo;

import org.locationtech.jts.geom.Envelope;

/**
 * Square cells in degrees over the whole world, numbered from 0 row by row from 90° S, 180° W. A
 * line lies at the double nearest to its exact value, which is also what its decimals are read as.
 * Columns go on past either side of the map, and count modulo {@link #columns}.
 *
 * @param rows the cells from pole to pole
 */
public record Grid(int rows) {
  public int columns() {
    return 2 * rows;
  }

  public long cell(int row, int column) {
    return (long) row * columns() + Math.floorMod(column, columns());
  }

  public int row(long cell) {
    return (int) (cell / columns());
  }

  public int column(long cell) {
    return (int) (cell % columns());
  }

  /** A point on a line is in the row north of it; the pole is in the last row. */
  public int rowAt(double latitude) {
    return Math.max(0, Math.min(rows - 1, indexAt(latitude, 90)));
  }

  /** A point on a line is in the column east of it. */
  public int columnAt(double longitude) {
    return indexAt(longitude, 180);
  }

  /** The last row that has some area south of a latitude. */
  public int rowBelow(double latitude) {
    return rowAt(Math.nextDown(latitude));
  }

  /** The last column that has some area west of a longitude. */
  public int columnBefore(double longitude) {
    return columnAt(Math.nextDown(longitude));
  }

  public Envelope box(int row, int column) {
    return new Envelope(line(column, 180), line(column + 1, 180), line(row, 90), line(row + 1, 90));
  }

  private int indexAt(double degrees, int origin) {
    int index = (int) Math.floor((degrees + origin) * rows / 180);
    if (degrees < line(index, origin)) {
      return index - 1;
    }
    return degrees >= line(index + 1, origin) ? index + 1 : index;
  }

  /** One division of whole numbers, and so rounded correctly. */
  private double line(int index, int origin) {
    return (180.0 * index - (double) origin * rows) / rows;
  }
}
