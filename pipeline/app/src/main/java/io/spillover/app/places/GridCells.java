package io.spillover.app.places;

import io.spillover.app.geo.Grid;
import io.spillover.app.geo.NearestEdge;
import io.spillover.study.Digest;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Places;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/**
 * Some cells of a grid as places. A cell's id is its number plus 1, which at 0.5° is PRIO-GRID's.
 */
final class GridCells implements Places {
  private final Grid grid;
  private final long[] cells;
  private final List<String> ids;
  private final Lazy<CellNames> names;
  private final Lazy<String> digest;

  /** The cells are in ascending order. */
  GridCells(Grid grid, long[] cells, Supplier<CellNames> names) {
    this.grid = grid;
    this.cells = cells;
    this.names = new Lazy<>(names);
    ids = LongStream.of(cells).mapToObj(cell -> Long.toString(cell + 1)).toList();
    digest = new Lazy<>(() -> Digest.of("grid " + grid.rows(), Digest.of(ids)));
  }

  @Override
  public List<String> ids() {
    return ids;
  }

  @Override
  public String name(int place) {
    return names.get().of(box(place));
  }

  @Override
  public Position centre(int place) {
    Coordinate centre = box(place).centre();
    return new Position(centre.y, centre.x);
  }

  @Override
  public List<List<double[]>> outline(int place) {
    return List.of(List.of(ring(place)));
  }

  /** Cells meet across the antimeridian, but not across a pole. */
  @Override
  public List<int[]> neighbours(LinkSource.Contiguity rule) {
    List<int[]> neighbours = new ArrayList<>(cells.length);
    for (long cell : cells) {
      IntStream.Builder found = IntStream.builder();
      for (int north = -1; north <= 1; north++) {
        for (int east = -1; east <= 1; east++) {
          int steps = Math.abs(north) + Math.abs(east);
          if (steps == 1 || (steps == 2 && rule.corners())) {
            found.add(position(grid.row(cell) + north, grid.column(cell) + east));
          }
        }
      }
      neighbours.add(found.build().filter(place -> place >= 0).sorted().toArray());
    }
    return neighbours;
  }

  @Override
  public Locator locator(@Nullable String crs) {
    return new CellLocator(new PointsInDegrees(crs));
  }

  @Override
  public OptionalDouble cellSize() {
    return OptionalDouble.of(180.0 / grid.rows());
  }

  @Override
  public String digest() {
    return digest.get();
  }

  /** Of a cell that is no place, −1 minus the position of the next that is one. */
  private int position(int row, int column) {
    return Arrays.binarySearch(cells, grid.cell(row, column));
  }

  private Envelope box(int place) {
    return grid.box(grid.row(cells[place]), grid.column(cells[place]));
  }

  private double[] ring(int place) {
    Envelope box = box(place);
    double west = box.getMinX();
    double east = box.getMaxX();
    double south = box.getMinY();
    double north = box.getMaxY();
    return new double[] {west, south, east, south, east, north, west, north, west, south};
  }

  private void offerEdges(NearestEdge search) {
    Envelope box = search.box();
    int west = grid.columnBefore(box.getMinX());
    int east = Math.min(grid.columnAt(box.getMaxX()), west + grid.columns() - 1);
    for (int row = grid.rowBelow(box.getMinY()); row <= grid.rowAt(box.getMaxY()); row++) {
      long first = grid.cell(row, west);
      long last = grid.cell(row, east);
      if (first > last) {
        offerEdges(search, grid.cell(row, 0), last);
        last = grid.cell(row, -1);
      }
      offerEdges(search, first, last);
    }
  }

  private void offerEdges(NearestEdge search, long first, long last) {
    int found = Arrays.binarySearch(cells, first);
    for (int place = found < 0 ? -1 - found : found;
        place < cells.length && cells[place] <= last;
        place++) {
      double[] ring = ring(place);
      for (int k = 0; k + 2 < ring.length; k += 2) {
        search.offer(place, new LineSegment(ring[k], ring[k + 1], ring[k + 2], ring[k + 3]));
      }
    }
  }

  private final class CellLocator implements Locator {
    private final PointsInDegrees points;

    CellLocator(PointsInDegrees points) {
      this.points = points;
    }

    @Override
    public int[] covering(double x, double y) {
      Coordinate point = points.of(x, y);
      int place = point == null ? NONE : position(grid.rowAt(point.y), grid.columnAt(point.x));
      return place < 0 ? new int[0] : new int[] {place};
    }

    @Override
    public boolean isInside(int place, double x, double y) {
      return Arrays.equals(covering(x, y), new int[] {place});
    }

    @Override
    public int nearest(double x, double y, double kilometres) {
      Coordinate point = points.of(x, y);
      return point == null
          ? NONE
          : NearestEdge.find(point.x, point.y, kilometres, GridCells.this::offerEdges);
    }

    @Override
    public boolean isValid(double x, double y) {
      return points.of(x, y) != null;
    }
  }
}
