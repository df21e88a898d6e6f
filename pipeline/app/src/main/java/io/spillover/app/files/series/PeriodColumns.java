package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of a wide file that are periods. */
final class PeriodColumns {
  private static final Pattern STARTS_WITH_YEAR = Pattern.compile("((?:1[6-9]|20)\\d\\d)(\\D.*)?");

  private final Series series;
  private final String file;
  private final List<String> header;
  private final List<Column> all = new ArrayList<>();
  private final List<Column> used;

  /** A column and the period that it names. */
  record Column(int index, ParsedTime time) {
    String label() {
      return time.precision().label(time.precision().periodOf(time.first()));
    }
  }

  /**
   * Finds them in a header.
   *
   * @throws UserError if there are none that suit the series, or two for one period
   */
  PeriodColumns(Series series, String file, List<String> header) {
    this.series = series;
    this.file = file;
    this.header = header;
    List<String> bare = header.stream().map(PeriodHeader::bare).toList();
    TimeReader times =
        new TimeReader(series.columns().layout().format(), text -> false, Scan.of(bare));
    for (int index = 0; index < header.size(); index++) {
      ParsedTime time = isNamed(header.get(index)) ? null : time(times, bare.get(index));
      if (time != null) {
        all.add(new Column(index, time));
      }
    }
    Frequency precision = precision();
    used = all.stream().filter(column -> column.time().precision() == precision).toList();
    Map<ParsedTime, Column> seen = new HashMap<>();
    for (Column column : used) {
      Column other = seen.put(column.time(), column);
      if (other != null) {
        throw error(
            "has two columns for %s, %s and %s; remove one"
                .formatted(column.label(), quoted(other), quoted(column)));
      }
    }
  }

  /** Those that the series reads. */
  List<Column> used() {
    return used;
  }

  /** Also those of another length, such as years beside months. */
  List<Column> all() {
    return all;
  }

  /** Warns of headers such as {@code 2020*} or {@code 2019/20}, unless the year has a column. */
  void warnOfUnreadHeaders(Terminal terminal) {
    Set<String> years =
        all.stream()
            .map(column -> Frequency.YEAR.label(Frequency.YEAR.periodOf(column.time().first())))
            .collect(Collectors.toSet());
    List<String> unread = new ArrayList<>();
    for (String name : header) {
      Matcher year = STARTS_WITH_YEAR.matcher(PeriodHeader.bare(name));
      if (year.matches() && !years.contains(year.group(1)) && !isNamed(name)) {
        unread.add(name);
      }
    }
    if (!unread.isEmpty()) {
      terminal.warn(
          ("series '%s' leaves out %s of %s, whose names start with a year but are no period: %s;"
                  + " rename them like 1990, 1990-Q1 or 1990-03")
              .formatted(
                  series.name(),
                  Words.part(unread.size(), unread.size() + used.size(), "column"),
                  file,
                  Words.few(unread, Words::quote)));
    }
  }

  /**
   * Of years, quarters and months side by side, only one kind is read: a sum would add them all.
   */
  private Frequency precision() {
    List<Frequency> found = all.stream().map(column -> column.time().precision()).toList();
    if (found.isEmpty()) {
      throw error(
          header.isEmpty()
              ? "is empty; it needs a header row"
              : "has no column that names a period, such as 2019 or 2019-Q1, but "
                  + Words.few(header, Words::quote)
                  + "; remove 'wide', or set 'header' to the line that has the periods");
    }
    Frequency finest = found.stream().min(Comparator.naturalOrder()).orElseThrow();
    if (finest.compareTo(series.frequency()) > 0 && !series.columns().layout().placesVagueDates()) {
      throw error(
          "has a column for each %1$s, but the series goes by %2$s; add 'period: %1$s' to the series"
              .formatted(Words.of(finest), Words.of(series.frequency())));
    }
    return found.stream()
        .filter(precision -> precision.compareTo(series.frequency()) <= 0)
        .max(Comparator.naturalOrder())
        .orElse(finest);
  }

  private @Nullable ParsedTime time(TimeReader times, String text) {
    try {
      return times.read(text);
    } catch (DateTimeException e) {
      return null;
    } catch (AmbiguousCellException e) {
      throw new UserError(
          "%s: the header %s %s".formatted(file, Words.quote(text), e.getMessage()), e);
    }
  }

  /**
   * Whether it is a part of the records, such as the unit. One that 'where' names is still read.
   */
  private boolean isNamed(String column) {
    return series.columnsByKey().values().stream().anyMatch(names -> names.contains(column));
  }

  private String quoted(Column column) {
    return Words.quote(header.get(column.index()));
  }

  private UserError error(String problem) {
    return new UserError(
        "%s: series.%s.wide: %s %s"
            .formatted(series.columns().place(), series.name(), file, problem));
  }
}
