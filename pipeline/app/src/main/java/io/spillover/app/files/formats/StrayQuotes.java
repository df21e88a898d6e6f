package io.spillover.app.files.formats;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tab-separated text in which stray quotation marks are escaped, so that a CSV parser takes them
 * for ordinary characters. Many tab files never quote, and a cell such as {@code "Red Hand} would
 * swallow the rows below it.
 *
 * <p>A line's marks are stray if its tabs alone give the table's number of cells, while its marks
 * are misplaced, enclose a tab, or stay open although the next line is a whole row too.
 */
final class StrayQuotes extends Reader {
  private final Reader source;
  private final int width;
  private final char[] buffer = new char[1 << 13];
  private final Deque<String> ahead = new ArrayDeque<>();
  private int buffered;
  private int taken;
  private String line = "";
  private int position;
  private boolean inQuotes;
  private long lines;
  private long firstStray;
  private long strays;

  /** Where a CSV parser stands. */
  private enum State {
    START,
    PLAIN,
    QUOTED,
    CLOSED,
    AFTER_CELL
  }

  /** How a line reads if quotation marks enclose cells. */
  private record Reading(boolean misplaced, boolean open, int cells) {}

  StrayQuotes(Reader source, int width) {
    this.source = source;
    this.width = width;
  }

  /** The number of lines so far with stray marks. */
  long strays() {
    return strays;
  }

  long firstStray() {
    return firstStray;
  }

  @Override
  public int read(char[] text, int offset, int length) throws IOException {
    if (position == line.length()) {
      String next = ahead.isEmpty() ? readLine() : ahead.remove();
      if (next == null) {
        return -1;
      }
      lines++;
      line = inQuotes || next.indexOf('"') >= 0 ? mend(next) : next;
      position = 0;
    }
    int count = Math.min(length, line.length() - position);
    line.getChars(position, position + count, text, offset);
    position += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private String mend(String text) throws IOException {
    Reading quoted = readQuoted(text, inQuotes);
    boolean stray =
        !inQuotes
            && isWholeRow(text)
            && (quoted.misplaced() || (quoted.open() ? wholeRowFollows() : quoted.cells() < width));
    if (!stray) {
      inQuotes = quoted.open();
      return text;
    }
    firstStray = strays++ == 0 ? lines : firstStray;
    int end =
        text.length()
            - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") || text.endsWith("\r") ? 1 : 0);
    return Stream.of(text.substring(0, end).split("\t", -1))
        .map(StrayQuotes::escape)
        .collect(Collectors.joining("\t", "", text.substring(end)));
  }

  /** A cell that is properly quoted stays so, as it would on any other line. */
  private static String escape(String cell) {
    Reading alone = readQuoted(cell, false);
    return alone.misplaced() || alone.open() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  private static Reading readQuoted(String text, boolean startsInQuotes) {
    State state = startsInQuotes ? State.QUOTED : State.START;
    int cells = 1;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (state == State.QUOTED) {
        state = c == '"' ? State.CLOSED : state;
      } else if (c == '\t') {
        state = State.START;
        cells++;
      } else if (Character.isWhitespace(c)) {
        state = state == State.CLOSED ? State.AFTER_CELL : state;
      } else if (c == '"' && (state == State.START || state == State.CLOSED)) {
        state = State.QUOTED;
      } else if (state == State.START) {
        state = State.PLAIN;
      } else if (state != State.PLAIN) {
        return new Reading(true, false, cells);
      }
    }
    return new Reading(false, state == State.QUOTED, cells);
  }

  private boolean isWholeRow(String text) {
    return text.chars().filter(c -> c == '\t').count() == width - 1;
  }

  /** Also true at the end of the text. */
  private boolean wholeRowFollows() throws IOException {
    while (ahead.size() < Header.SEARCHED_ROWS) {
      String next = readLine();
      if (next == null) {
        return true;
      }
      ahead.add(next);
      if (!next.isBlank() || next.contains("\t")) {
        return isWholeRow(next);
      }
    }
    return false;
  }

  /** With its LF, CRLF or CR, which a quoted cell keeps; null at the end. */
  private @Nullable String readLine() throws IOException {
    StringBuilder text = new StringBuilder();
    while (fill()) {
      int from = taken;
      while (taken < buffered && buffer[taken] != '\n' && buffer[taken] != '\r') {
        taken++;
      }
      text.append(buffer, from, taken - from);
      if (taken < buffered) {
        char end = buffer[taken++];
        text.append(end);
        if (end == '\r' && fill() && buffer[taken] == '\n') {
          text.append(buffer[taken++]);
        }
        break;
      }
    }
    return text.isEmpty() ? null : text.toString();
  }

  private boolean fill() throws IOException {
    if (taken == buffered) {
      taken = 0;
      buffered = Math.max(0, source.read(buffer));
    }
    return taken < buffered;
  }
}
