package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Category;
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
 * @param value NaN if missing; for a category, the code of the label
 * @param label empty unless it is a category's
 */
public record CellEntry(int period, Cell cell, long time, String id, double value, String label) {
  /** Stored in place of a value, which is never infinite, to say that a label follows. */
  private static final double LABELLED = Double.POSITIVE_INFINITY;

  /** Within a value or level cell the last in this order wins. No two entries there are tied. */
  public static final Comparator<CellEntry> LATEST =
      Comparator.comparingLong(CellEntry::time).thenComparing(CellEntry::id, Ids.ORDER);

  /** The last resort between two records with one id; a missing value is the least. */
  static final Comparator<CellEntry> CONTENT =
      Comparator.comparingLong(CellEntry::time)
          .thenComparing(CellEntry::cell)
          .thenComparingDouble(
              entry -> Double.isNaN(entry.value) ? Double.NEGATIVE_INFINITY : entry.value);

  public CellEntry(int period, Cell cell, long time, String id, double value) {
    this(period, cell, time, id, value, "");
  }

  CellEntry withLabel(String text) {
    return new CellEntry(period, cell, time, id, Category.code(text), text);
  }

  public static CellEntry read(ByteReader in) {
    CellEntry entry =
        new CellEntry(in.varInt(), Cell.read(in), in.varLong(), in.string(), in.float64());
    return entry.value == LABELLED ? entry.withLabel(in.string()) : entry;
  }

  public static @Nullable CellEntry readOptional(ByteReader in) {
    return in.bool() ? read(in) : null;
  }

  public ByteWriter write(ByteWriter out) {
    cell.write(out.varLong(period)).varLong(time).string(id);
    return label.isEmpty() ? out.float64(value) : out.float64(LABELLED).string(label);
  }

  public static ByteWriter writeOptional(@Nullable CellEntry entry, ByteWriter out) {
    return entry == null ? out.bool(false) : entry.write(out.bool(true));
  }
}
