package io.spillover.app.files.stata;

import io.spillover.app.files.TableLimits;
import io.spillover.study.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A file's strLs: texts that follow the rows, each known by the variable and the row that had it
 * first. The heap holds only where each one is.
 */
final class LongStrings {
  private static final int MAX_STRINGS = 10_000_000;

  private final StataHeader header;
  private final StataInput texts;
  private final Map<Long, Positions> byVariable = new HashMap<>();

  /** Of the eight bytes of a reference, those that number the variable; 0 until one is read. */
  private int variableBytes;

  /** One variable's strLs, by ascending row. */
  private static final class Positions {
    private long[] rows = new long[4];
    private long[] positions = new long[4];
    private int count;

    void add(long row, long position) throws IOException {
      if (count > 0 && row <= rows[count - 1]) {
        throw new IOException("its strLs are out of order");
      }
      if (count == rows.length) {
        rows = Arrays.copyOf(rows, count + count / 2);
        positions = Arrays.copyOf(positions, rows.length);
      }
      rows[count] = row;
      positions[count++] = position;
    }
  }

  /** Passes over the section of strLs, if the format has one. */
  LongStrings(StataInput in, StataHeader header) throws IOException {
    this.header = header;
    texts = in.at(0);
    header.tag("<strls>");
    for (int count = 1; header.isTagged() && in.accept("GSO"); count++) {
      long variable = in.unsigned(4);
      long row = in.unsigned(header.strlRowBytes());
      if (count > MAX_STRINGS) {
        throw new IOException("it has more than " + Words.count(MAX_STRINGS, "strL"));
      }
      if (variable > header.variables().size()) {
        throw new IOException("a strL belongs to no variable");
      }
      // Whether it is text or binary makes no difference here.
      in.skip(1);
      byVariable.computeIfAbsent(variable, unused -> new Positions()).add(row, in.position());
      in.skip(in.unsigned(4));
    }
    header.tag("</strls>");
  }

  /** The text to which the next cell refers. {@code cellRow} counts from 1. */
  String read(StataInput cell, long cellRow, String file) throws IOException {
    long start = cell.position();
    if (cell.unsigned(Long.BYTES) == 0) {
      return "";
    }
    if (variableBytes == 0) {
      // Some writers of format 119 split a reference as 118 does. The first is to its own row.
      cell.seek(start + 3);
      boolean as118 = header.strlVariableBytes() == 3 && cell.unsigned(5) != cellRow;
      variableBytes = as118 ? 2 : header.strlVariableBytes();
    }
    cell.seek(start);
    long variable = cell.unsigned(variableBytes);
    long row = cell.unsigned(Long.BYTES - variableBytes);
    Positions known = byVariable.get(variable);
    int index = known == null ? -1 : Arrays.binarySearch(known.rows, 0, known.count, row);
    if (known == null || index < 0) {
      throw new IOException("a cell refers to a strL that is not there");
    }
    texts.seek(known.positions[index]);
    long length = texts.unsigned(4);
    if (length > TableLimits.MAX_ROW_CHARACTERS) {
      throw TableLimits.tooLong(file + ":" + cellRow);
    }
    return header.text().decode(texts.bytes((int) length));
  }
}
