package io.spillover.app.places;

import io.spillover.app.console.Terminal;
import io.spillover.app.geo.EdgeIndex;
import io.spillover.app.geo.Grid;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.algorithm.RectangleLineIntersector;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;

/**
 * Chooses the cells of a grid that lie within its bounds, and that overlap a map if there is one.
 */
final class CellChoice {
  /** A sprawling polygon has far more cells in its box than it overlaps. */
  private static final long MAX_TESTED = 50_000_000;

  /** An edge within about a millimetre of a grid line is on it. */
  private static final double MARGIN_DEGREES = 1e-8;

  private final Grid grid;
  private final String place;
  private final int firstRow;
  private final int lastRow;
  private final int firstColumn;
  private final int width;
  private final Set<Long> chosen = new HashSet<>();
  private long tested;

  CellChoice(PlaceSource.GridKeys keys, String place) {
    this.place = place;
    grid = new Grid(keys.rows());
    firstRow = grid.rowAt(keys.south());
    lastRow = grid.rowBelow(keys.north());
    firstColumn = grid.columnAt(keys.west());
    int lastColumn =
        grid.columnBefore(keys.east()) + (keys.east() < keys.west() ? grid.columns() : 0);
    width = Math.min(grid.columns(), lastColumn - firstColumn + 1);
  }

  /** In ascending order. */
  long[] withinBounds() {
    long count = (long) (lastRow - firstRow + 1) * width;
    if (count > Table.MAX_UNITS) {
      throw tooMany();
    }
    long[] cells = new long[(int) count];
    for (int k = 0; k < cells.length; k++) {
      cells[k] = grid.cell(firstRow + k / width, firstColumn + k % width);
    }
    Arrays.sort(cells);
    return cells;
  }

  /** In ascending order. A cell that only borders on a shape is not among them. */
  long[] overlapping(List<UnitShape> degrees) {
    for (UnitShape shape : degrees) {
      for (Coordinate point : shape.points()) {
        add(grid.rowAt(point.y), grid.columnAt(point.x));
      }
      shape.unwrapped().polygons().forEach(this::add);
    }
    if (chosen.isEmpty()) {
      throw new UserError(
          place + ": the map has no area within the 'bounds'; correct or remove them");
    }
    return chosen.stream().mapToLong(Long::longValue).sorted().toArray();
  }

  private void add(Polygon polygon) {
    EdgeIndex edges = new EdgeIndex(polygon);
    Envelope box = edges.envelope();
    int west = grid.columnAt(box.getMinX());
    int east = grid.columnBefore(box.getMaxX());
    int north = Math.min(lastRow, grid.rowBelow(box.getMaxY()));
    for (int row = Math.max(firstRow, grid.rowAt(box.getMinY())); row <= north; row++) {
      Terminal.checkInterrupt();
      for (int column = west; column <= east; column++) {
        if (isWithinBounds(row, column) && !chosen.contains(grid.cell(row, column))) {
          if (++tested > MAX_TESTED) {
            throw tooMany();
          }
          if (overlaps(edges, grid.box(row, column))) {
            add(row, column);
          }
        }
      }
    }
  }

  private static boolean overlaps(EdgeIndex edges, Envelope cell) {
    Coordinate centre = cell.centre();
    if (edges.locate(centre.x, centre.y) != Location.EXTERIOR) {
      return true;
    }
    cell.expandBy(-MARGIN_DEGREES);
    RectangleLineIntersector inner = new RectangleLineIntersector(cell);
    return edges.edgesNear(cell).stream().anyMatch(edge -> inner.intersects(edge.p0, edge.p1));
  }

  private void add(int row, int column) {
    if (isWithinBounds(row, column)
        && chosen.add(grid.cell(row, column))
        && chosen.size() > Table.MAX_UNITS) {
      throw tooMany();
    }
  }

  private boolean isWithinBounds(int row, int column) {
    return row >= firstRow
        && row <= lastRow
        && Math.floorMod(column - firstColumn, grid.columns()) < width;
  }

  private UserError tooMany() {
    return new UserError(
        "%s: the grid is too fine, since a study may have %s; give larger cells, or narrower 'bounds'"
            .formatted(place, Words.count(Table.MAX_UNITS, "unit")));
  }
}
