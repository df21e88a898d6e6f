package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.Places;
import io.spillover.study.series.PointColumns;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.PointPlacer;
import io.spillover.study.table.Rejection;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the coordinates in a series' rows, and gives their records their places as units. */
final class RowPoints {
  private static final int ID_BITS = 27;

  private final Series series;
  private final PointColumns keys;
  private final PointPlacer placer;

  /** A Bloom filter of the ids that were placed, kept only if points may be dropped. */
  private final BitSet placedIds = new BitSet();

  /** The coordinates of one file. */
  interface Bound {
    /** A row's record in its place. A point that is dropped gives null or a withdrawal. */
    @Nullable InputRecord place(List<String> cells, InputRecord record, RowOutcome outcome)
        throws Rejection;
  }

  private RowPoints(Series series, PointColumns keys, Places places) {
    this.series = series;
    this.keys = keys;
    try {
      placer = new PointPlacer(places, keys);
    } catch (IllegalArgumentException e) {
      throw new UserError(place("crs") + ": the CRS " + e.getMessage(), e);
    }
  }

  /** For all of a series' files; null if it has no coordinates. */
  static @Nullable RowPoints of(Study study, Series series) {
    PointColumns keys = series.columns().layout().points();
    return keys == null
        ? null
        : new RowPoints(
            series, keys, Objects.requireNonNull(study.places(), "the places have not been read"));
  }

  Bound bind(Rows rows) {
    Field latitude = field(rows, "latitude", keys.latitude());
    Field longitude = field(rows, "longitude", keys.longitude());
    return (cells, record, outcome) -> {
      if (record.deleted() && record.id() != null) {
        return record;
      }
      String unit = unit(cells, latitude, longitude, record);
      String id = keys.dropsOutside() ? record.id() : null;
      if (unit != null) {
        if (id != null) {
          bits(id).forEach(placedIds::set);
        }
        return record.withCell(unit, null);
      }
      outcome.unplaced++;
      // A correction that moves an event out of every place must take it out of its old one.
      if (id != null && (record.version() != null || bits(id).allMatch(placedIds::get))) {
        return record.withdrawal();
      }
      return null;
    };
  }

  void warn(Terminal terminal) {
    placer
        .warnings()
        .forEach(warning -> terminal.warn("series '" + series.name() + "' " + warning));
  }

  /** Null if the point is dropped. */
  private @Nullable String unit(
      List<String> cells, Field latitude, Field longitude, InputRecord record) throws Rejection {
    String north = latitude.cell(cells);
    String east = longitude.cell(cells);
    if (!isBlank(north) && !isBlank(east) && !(series.isMissing(north) && series.isMissing(east))) {
      return placer.place(coordinate(longitude, cells), coordinate(latitude, cells));
    }
    String named = Objects.requireNonNullElse(record.source(), "");
    if (!Ids.trim(named).isEmpty()) {
      return named;
    }
    if (placer.dropsBlank()) {
      return null;
    }
    throw (series.isMissing(north) ? latitude : longitude)
        .rejection(
            Rejection.Code.BAD_VALUE,
            cells,
            "is no coordinate; give one, or set 'outside: drop' to leave such rows out");
  }

  private static IntStream bits(String id) {
    long hash =
        Ids.normalize(id).chars().asLongStream().reduce(1, (sum, c) -> (sum ^ c) * 0x100000001B3L);
    return new SplittableRandom(hash).ints(4, 0, 1 << ID_BITS);
  }

  /** A code such as −99 for a missing value is a true longitude, unless the latitude has it too. */
  private boolean isBlank(String cell) {
    return series.isMissing(cell) && Double.isNaN(Words.number(cell));
  }

  private double coordinate(Field field, List<String> cells) throws Rejection {
    String cell = field.cell(cells);
    try {
      // No angle has thousands, so a lone comma is a decimal mark.
      double degrees =
          keys.crs() == null
              ? Numbers.read(cell.replace(',', '.'), FileFormat.Decimal.POINT)
              : Double.NaN;
      return Double.isFinite(degrees) ? degrees : Numbers.parse(series, cell);
    } catch (Rejection e) {
      throw new Rejection(e.code(), "in column " + Words.quote(field.name()) + ", " + e.reason());
    }
  }

  private Field field(Rows rows, String key, String column) {
    return new Field(rows.header(), List.of(column), place(key) + ": " + rows.name());
  }

  private String place(String key) {
    return series.columns().place() + ": series." + series.name() + "." + key;
  }
}
