package io.spillover.study.table;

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
public record Entry(int period, Cell cell, long time, String id, double value) {
  /** Within a value or level cell the last in this order wins. No two entries there are tied. */
  public static final Comparator<Entry> LATEST =
      Comparator.comparingLong(Entry::time).thenComparing(Entry::id, Ids.ORDER);

  /** The last resort between two records with one id; a missing value is the least. */
  static final Comparator<Entry> CONTENT =
      Comparator.comparingLong(Entry::time)
          .thenComparing(Entry::cell)
          .thenComparingDouble(
              entry -> Double.isNaN(entry.value) ? Double.NEGATIVE_INFINITY : entry.value);

  public static Entry read(ByteReader in) {
    return new Entry(in.integer(), Cell.read(in), in.whole(), in.text(), in.real());
  }

  public static @Nullable Entry readOptional(ByteReader in) {
    return in.flag() ? read(in) : null;
  }

  public ByteWriter write(ByteWriter out) {
    return cell.write(out.whole(period)).whole(time).text(id).real(value);
  }

  public static ByteWriter writeOptional(@Nullable Entry entry, ByteWriter out) {
    return entry == null ? out.flag(false) : entry.write(out.flag(true));
  }
}
