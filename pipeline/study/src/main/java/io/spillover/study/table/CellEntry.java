package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Cell;
import io.spillover.study.Ids;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * What a current record puts into a table.
 *
 * @param period of the series, or {@link Table#EVERY_PERIOD}
 * @param time {@link Long#MIN_VALUE} if the record has none
 * @param id empty if the record has none
 * @param value NaN if missing
 */
public record CellEntry(int period, Cell cell, long time, String id, double value) {
  /** Within a value or level cell the last in this order wins. No two entries there are tied. */
  public static final Comparator<CellEntry> LATEST =
      Comparator.comparingLong(CellEntry::time).thenComparing(CellEntry::id, Ids.ORDER);

  /** The last resort between two records with one id; a missing value is the least. */
  static final Comparator<CellEntry> CONTENT =
      Comparator.comparingLong(CellEntry::time)
          .thenComparing(CellEntry::cell)
          .thenComparingDouble(
              entry -> Double.isNaN(entry.value) ? Double.NEGATIVE_INFINITY : entry.value);

  public static CellEntry read(ByteReader in) {
    return new CellEntry(in.varInt(), Cell.read(in), in.varLong(), in.string(), in.float64());
  }

  public static @Nullable CellEntry readOptional(ByteReader in) {
    return in.bool() ? read(in) : null;
  }

  public ByteWriter write(ByteWriter out) {
    return cell.write(out.varLong(period)).varLong(time).string(id).float64(value);
  }

  public static ByteWriter writeOptional(@Nullable CellEntry entry, ByteWriter out) {
    return entry == null ? out.bool(false) : entry.write(out.bool(true));
  }
}
