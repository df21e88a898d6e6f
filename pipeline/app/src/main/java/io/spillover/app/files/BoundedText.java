package io.spillover.app.files;

import java.io.IOException;
import java.io.Reader;
import java.util.function.Supplier;

/**
 * Stops a parser that holds a whole row before that row exhausts the heap. The parser says when a
 * row has ended. What it has buffered ahead makes the count a little inexact, so there is a margin.
 */
public final class BoundedText extends Reader {
  private static final int MARGIN = 1 << 18;

  /** Far more than there may be columns, since a quoted cell may hold delimiters too. */
  private static final int MAX_DELIMITERS = 2_000_000;

  private final Reader text;
  private final char delimiter;
  private final Supplier<String> place;
  private int characters;
  private int delimiters;

  /** {@code place} gives the file and the line of the row that is being read. */
  public BoundedText(Reader text, char delimiter, Supplier<String> place) {
    this.text = text;
    this.delimiter = delimiter;
    this.place = place;
  }

  public void startRow() {
    characters = 0;
    delimiters = 0;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    int count = text.read(buffer, offset, length);
    for (int i = 0; i < count; i++) {
      delimiters += buffer[offset + i] == delimiter ? 1 : 0;
    }
    characters += Math.max(0, count);
    if (delimiters > MAX_DELIMITERS) {
      throw TableLimits.tooWide(place.get());
    }
    if (characters > TableLimits.MAX_ROW_CHARACTERS + MARGIN) {
      throw TableLimits.tooLong(place.get());
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
