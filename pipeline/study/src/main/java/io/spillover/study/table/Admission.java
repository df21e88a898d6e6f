package io.spillover.study.table;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Category;
import io.spillover.study.Cell;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection.Code;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks records against a study, and gives each its identity and its version. */
public final class Admission {
  private static final long FIRST_OPEN_DAY = Instant.parse("1750-01-01T00:00:00Z").toEpochMilli();

  private final Study study;
  private final Map<String, double[]> missingCodes = new HashMap<>();

  /**
   * A record that can be used.
   *
   * @param identity the same for all records of the series that replace each other
   */
  public record Admitted(Series series, String identity, RecordVersion version) {}

  public Admission(Study study) {
    this.study = study;
    study
        .series()
        .forEach(
            (name, series) ->
                missingCodes.put(
                    name, series.missingCodes().stream().mapToDouble(Words::number).toArray()));
  }

  public boolean knows(String series) {
    return study.series().containsKey(Ids.normalize(series));
  }

  public Series series(String name) throws Rejection {
    Series series = study.series().get(name);
    if (series == null) {
      series = study.series().get(Ids.normalize(name));
    }
    if (series == null) {
      throw new Rejection(
          Code.UNKNOWN_SERIES,
          "the study has no series "
              + Words.quote(name)
              + "; "
              + Words.suggest(name, study.series().keySet()));
    }
    return series;
  }

  /**
   * Admits a record.
   *
   * @param origin names this very message; it identifies a sum record that has no id
   */
  public Admitted admit(InputRecord record, long sentAt, long now, Supplier<String> origin)
      throws Rejection {
    Series series = series(record.series());
    // A CategoryRecord without a cell, which withdraws by its id, has no shape.
    boolean shapeless = series.kind() == Series.Kind.CATEGORY && record.source() == null;
    if (record.dyadic() != series.shape().dyadic() && !(shapeless && record.deleted())) {
      throw new Rejection(
          Code.WRONG_SHAPE,
          "'%s' has shape: %s; send a %s"
              .formatted(
                  series.name(),
                  Words.of(series.shape()),
                  record.dyadic() ? "UnitRecord" : "DyadRecord"));
    }
    if (record.label() != null && series.kind() != Series.Kind.CATEGORY) {
      throw new Rejection(
          Code.BAD_VALUE,
          "'%s' holds numbers, and the record has the label %s; send a number, or give the series 'kind: category'"
              .formatted(series.name(), Words.quote(record.label())));
    }
    String id = checkedId("id", record.id());
    boolean summed = series.kind() == Series.Kind.SUM;
    if (record.deleted() && id.isEmpty() && summed) {
      throw new Rejection(
          Code.BAD_ID, "a withdrawal from a sum has no id; give the id of the record to withdraw");
    }
    CellEntry entry = null;
    String identity = "i" + id;
    if (!record.deleted() || id.isEmpty()) {
      entry = entry(series, record, id, now);
      if (id.isEmpty()) {
        identity =
            summed
                ? "o" + origin.get()
                : "c" + entry.cell().source() + "\n" + entry.cell().target() + "\n" + entry.time();
      }
    }
    Long version = record.version();
    CellEntry current = record.deleted() ? null : entry;
    return new Admitted(
        series,
        identity,
        version != null
            ? new RecordVersion(true, version, 0, current)
            : new RecordVersion(
                false, sentAt, Objects.requireNonNullElse(record.row(), 0L), current));
  }

  /** Checks a record's time. */
  public void checkTime(long time, long now) throws Rejection {
    checkRange(time);
    if (time > latestAllowed(now)) {
      throw future(time);
    }
  }

  /** Checks an explicit watermark and returns it, as {@link Long#MAX_VALUE} if it has no time. */
  public long watermark(Series series, @Nullable Long time, long now) throws Rejection {
    if (time == null) {
      if (series.dated()) {
        throw new Rejection(
            Code.BAD_TIME,
            "a watermark for '"
                + series.name()
                + "' has no time; give the time up to which it is complete");
      }
      return Long.MAX_VALUE;
    }
    checkRange(time);
    // A file that names the running period closes at that period's end.
    Frequency frequency = series.frequency();
    if (time
        > (frequency == Frequency.ALL
            ? latestAllowed(now)
            : frequency.end(frequency.periodOf(latestAllowed(now))))) {
      throw future(time);
    }
    return time;
  }

  private CellEntry entry(Series series, InputRecord record, String id, long now) throws Rejection {
    Long time = record.time();
    if (time != null) {
      checkTime(time, now);
      checkPeriods(time);
    } else if (series.dated()) {
      throw new Rejection(
          Code.BAD_TIME,
          "the record has no time, which every record of '" + series.name() + "' needs; give one");
    }
    int period =
        series.frequency() == Frequency.ALL
            ? 0
            : time == null ? Table.EVERY_PERIOD : series.frequency().periodOf(time);
    CellEntry entry =
        new CellEntry(
            period,
            cell(series, record),
            time == null ? Long.MIN_VALUE : time,
            id,
            value(series, record));
    if (series.kind() != Series.Kind.CATEGORY || Double.isNaN(entry.value())) {
      return entry;
    }
    String label = label(record, entry.value());
    return label.isEmpty() || series.missingCodes().contains(label)
        ? new CellEntry(period, entry.cell(), entry.time(), id, Double.NaN)
        : entry.withLabel(label);
  }

  /** A number that is sent to a category is its own label. */
  private static String label(InputRecord record, double value) throws Rejection {
    try {
      return record.label() == null ? Category.label(value) : checkedId("category", record.label());
    } catch (Rejection e) {
      throw new Rejection(Code.BAD_VALUE, String.valueOf(e.getMessage()));
    }
  }

  private static Cell cell(Series series, InputRecord record) throws Rejection {
    if (!record.dyadic()) {
      return new Cell(unit("unit", record.source()), "");
    }
    String source = unit("source", record.source());
    String target = unit("target", record.target());
    return series.shape() == Shape.UNDIRECTED && Ids.ORDER.compare(source, target) > 0
        ? new Cell(target, source)
        : new Cell(source, target);
  }

  private double value(Series series, InputRecord record) throws Rejection {
    Double value = record.value();
    if (record.missing() || record.deleted() || value == null) {
      return !record.missing() && series.kind() == Series.Kind.SUM ? 1 : Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw new Rejection(
          Code.BAD_VALUE, "the value is " + value + "; send a finite number, or set missing");
    }
    for (double code : requireNonNull(missingCodes.get(series.name()))) {
      if (code == value) {
        return Double.NaN;
      }
    }
    return value + 0.0;
  }

  /** A unit's id in its normal form; {@code field} names it in a refusal. */
  public static String unit(String field, @Nullable String text) throws Rejection {
    String id = checkedId(field, text);
    if (id.isEmpty()) {
      throw new Rejection(Code.BAD_ID, "the " + field + " is empty; give its id");
    }
    return id;
  }

  private static String checkedId(String field, @Nullable String text) throws Rejection {
    String id = text == null ? "" : Ids.normalize(text);
    if (id.length() > Ids.MAX_LENGTH) {
      throw new Rejection(
          Code.BAD_ID,
          "the %s %s has %d characters; use at most %d"
              .formatted(field, Words.quote(id), id.length(), Ids.MAX_LENGTH));
    }
    for (int i = 0; i < id.length(); i++) {
      if (Character.isISOControl(id.charAt(i)) || id.charAt(i) == '\uFFFD') {
        throw new Rejection(
            Code.BAD_ID,
            "the "
                + field
                + " "
                + Words.quote(id)
                + " has a control character or broken text; send one line of UTF-8");
      }
    }
    return id;
  }

  private static void checkRange(long time) throws Rejection {
    if (time < Frequency.EARLIEST || time > Frequency.LATEST) {
      throw new Rejection(
          time < 0 ? Code.BAD_TIME : Code.FUTURE,
          "the time "
              + Instant.ofEpochMilli(time)
              + " is outside the years 1001 to 9998; correct it (on the wire, times are in"
              + " milliseconds)");
    }
  }

  /** Otherwise one mistyped year would call for a result for every day since. */
  private void checkPeriods(long time) throws Rejection {
    if (time < FIRST_OPEN_DAY && study.frequency() == Frequency.DAY && study.from() == null) {
      throw new Rejection(
          Code.BAD_TIME,
          "the time "
              + Instant.ofEpochMilli(time)
              + " is before 1750, where a daily study without 'from' begins; correct it, or set"
              + " 'from' and 'to'");
    }
  }

  private long latestAllowed(long now) {
    return now + study.maxFuture().toMillis();
  }

  private static Rejection future(long time) {
    return new Rejection(
        Code.FUTURE,
        "the time "
            + Instant.ofEpochMilli(time)
            + " is too far in the future; correct it, or raise max_future");
  }
}
