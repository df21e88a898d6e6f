package io.spillover.app.files.series;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Series;
import io.spillover.study.table.Rejection;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads when a row holds: at one time, or as a spell in every period that it touches. */
final class RowTimes {
  private final Series series;
  private final Frequency frequency;
  private final Rows file;
  private final Field start;
  private final Field end;
  private final TimeReader times;
  private final Scan<List<String>> scan;
  private final long now;
  private final long studyEnd;
  private @Nullable Integer through;
  private long open;

  /** {@code studyEnd} is the last instant of the study's {@code to}, or the least long. */
  RowTimes(Series series, Rows file, Field start, Field end, long now, long studyEnd) {
    this.series = series;
    this.frequency = series.frequency();
    this.file = file;
    this.start = start;
    this.end = end;
    scan = file.scan();
    this.now = now;
    this.studyEnd = studyEnd;
    FileLayout layout = series.columns().layout();
    through = layout.spells() == null ? null : layout.spells().through();
    times =
        new TimeReader(
            layout.format(),
            series::isMissing,
            scan.flatMap(cells -> Stream.of(start.cell(cells), end.cell(cells))));
  }

  /** The row's time, or the start of its spell; null if it has none. */
  @Nullable Long time(Rows.Row row) throws Rejection {
    ParsedTime parsed = parse(start, row);
    return parsed == null ? null : timeInPeriod(start, row, parsed, parsed.first());
  }

  /** A time in each period of a spell that starts at a time. */
  List<Long> spell(Rows.Row row, long first) throws Rejection {
    Long last = end(row);
    if (last != null && last < first) {
      throw end.rejection(
          Rejection.Code.BAD_TIME, row.cells(), "is before the spell's start; correct one of them");
    }
    open += last == null ? 1 : 0;
    int from = frequency.periodOf(first);
    int to = last == null ? Math.max(from, through()) : frequency.periodOf(last);
    return IntStream.rangeClosed(from, to)
        .mapToObj(period -> Math.max(first, frequency.start(period)))
        .toList();
  }

  /** The end of a spell; null if it has none, or one that is yet to come. */
  @Nullable Long end(Rows.Row row) throws Rejection {
    ParsedTime parsed = parse(end, row);
    if (parsed == null || parsed.first() > now) {
      return null;
    }
    return Math.min(now, timeInPeriod(end, row, parsed, parsed.last()));
  }

  /** Says how far spells without an end were taken, unless the study said so. */
  void warnOfOpenSpells(Terminal terminal) {
    FileLayout.Spells spells = series.columns().layout().spells();
    if (open > 0 && spells != null && spells.through() == null) {
      terminal.warn(
          "%s has %s without an end in the past, taken to hold through %s; set 'through' in series '%s' to confirm or change that"
              .formatted(
                  file.name(),
                  Words.count(open, "spell"),
                  frequency.label(through()),
                  series.name()));
    }
  }

  private int through() {
    if (through == null) {
      LongAccumulator latest = new LongAccumulator(Math::max, studyEnd);
      scan.forEachWhile(
          cells -> {
            for (Field field : List.of(start, end)) {
              latest.accumulate(pastTime(field, cells));
            }
            return true;
          });
      through = frequency.periodOf(latest.get());
    }
    return Math.min(through, frequency.periodOf(now));
  }

  /** The least long for a cell that is no past time; its fault is reported when its row is read. */
  private long pastTime(Field field, List<String> cells) {
    try {
      ParsedTime parsed = read(field, cells);
      return parsed == null || parsed.first() > now ? Long.MIN_VALUE : parsed.first();
    } catch (DateTimeException | AmbiguousCellException e) {
      return Long.MIN_VALUE;
    }
  }

  private @Nullable ParsedTime read(Field field, List<String> cells) throws AmbiguousCellException {
    return field.isComposite() ? times.read(field.cells(cells)) : times.read(field.cell(cells));
  }

  private @Nullable ParsedTime parse(Field field, Rows.Row row) throws Rejection {
    try {
      return field.isAbsent() ? null : read(field, row.cells());
    } catch (DateTimeException e) {
      throw field.rejection(Rejection.Code.BAD_TIME, row.cells(), String.valueOf(e.getMessage()));
    } catch (AmbiguousCellException e) {
      throw field.ambiguous(file, row, e);
    }
  }

  private long timeInPeriod(Field field, Rows.Row row, ParsedTime parsed, long edge)
      throws Rejection {
    Frequency precision = parsed.precision();
    if (precision.compareTo(frequency) > 0 && !series.columns().layout().placesVagueDates()) {
      throw field.rejection(
          Rejection.Code.BAD_TIME,
          row.cells(),
          "is a whole %1$s, but the series goes by %2$s; give dates, add 'period: %1$s' to the series, or add 'vague_dates: place'"
              .formatted(Words.of(precision), Words.of(frequency)));
    }
    return timeInPeriod(parsed, edge);
  }

  /** A week that spans two months or years goes with its Thursday. */
  long timeInPeriod(ParsedTime parsed, long edge) {
    return parsed.precision() == Frequency.WEEK && frequency != Frequency.WEEK
        ? parsed.first() + Duration.ofDays(3).toMillis()
        : edge;
  }
}
