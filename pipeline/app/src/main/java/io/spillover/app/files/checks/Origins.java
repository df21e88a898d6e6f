package io.spillover.app.files.checks;

import static java.util.Objects.requireNonNull;

import io.spillover.study.table.InputRecord;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongFunction;

/** A series' files, by the number that a record's {@code row} gives to the lines of them all. */
public final class Origins {
  private final NavigableMap<Long, Origin> byOffset = new TreeMap<>();

  /**
   * One of the files.
   *
   * @param name as messages give it
   * @param place gives a line as messages do
   * @param key as the input topic knows it: its path from the study's folder
   * @param offset what is added to its line numbers
   * @param columns how many it has
   */
  public record Origin(
      String name, LongFunction<String> place, String key, long offset, int columns) {}

  public void add(Origin origin) {
    byOffset.put(origin.offset(), origin);
  }

  public int size() {
    return byOffset.size();
  }

  public Origin of(InputRecord record) {
    return of(requireNonNull(record.row()));
  }

  Origin of(long row) {
    return requireNonNull(byOffset.lowerEntry(row)).getValue();
  }

  /** The file and the line. */
  String place(InputRecord record) {
    return place(requireNonNull(record.row()));
  }

  String place(long row) {
    return of(row).place().apply(row - of(row).offset());
  }

  /** A row's place after another's has been given: only its line, if they are in one table. */
  String placeAfter(long row, long given) {
    String place = place(row);
    String table = place.substring(0, place.lastIndexOf(':') + 1);
    return place(given).startsWith(table) ? "line " + place.substring(table.length()) : place;
  }
}
