package io.spillover.study.series;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One stream of records and how it becomes a table for each period.
 *
 * @param absentIsZero whether a cell without records is 0; otherwise it is missing
 * @param carry for how many periods without records the last table is reused
 * @param gaps the periods for which nothing is known, whose cells are all missing
 * @param missingCodes texts that mean missing, sorted
 * @param idle how long the series must have no new record before its watermark follows the clock
 */
public record Series(
    String name,
    Shape shape,
    Kind kind,
    Frequency frequency,
    boolean absentIsZero,
    int carry,
    List<PeriodRange> gaps,
    List<String> missingCodes,
    @Nullable Duration idle,
    @Nullable SourceTopic topic,
    Columns columns) {

  /** The cells that mean missing in every series. */
  public static final Set<String> NOT_AVAILABLE = Set.of("", "NA", ".");

  /** How a period's records become a cell. */
  public enum Kind {
    SUM,
    VALUE,
    LEVEL,
    /** As a value, but of text. */
    CATEGORY
  }

  /**
   * Where a file holds the parts of a record.
   *
   * @param file the first of {@link FileLayout#files}
   * @param source the column of the unit, or of a dyad's source
   * @param where for each column, what it must hold in the rows to take
   * @param place the study file and line that define the series
   */
  public record Columns(
      @Nullable Path file,
      String source,
      @Nullable String target,
      @Nullable String value,
      @Nullable String time,
      @Nullable String id,
      @Nullable String version,
      @Nullable String deleted,
      Map<String, Condition> where,
      @Nullable LinkSource links,
      String place,
      FileLayout layout) {}

  /** Whether a file's rows are told apart by their cells, since they have no id. */
  public boolean isIdentifiedByContent() {
    return kind == Kind.SUM && columns.id() == null;
  }

  /** By the key that names them, such as {@code time}, the columns of each part of a record. */
  public Map<String, List<String>> columnsByKey() {

    FileLayout.Spells spells = columns.layout().spells();
    Map<String, List<String>> keys = new HashMap<>();
    BiConsumer<String, @Nullable String> name =
        (key, column) -> keys.put(key, column == null ? List.of() : List.of(column));
    name.accept(shape.dyadic() ? "source" : "unit", columns.source());
    name.accept("target", columns.target());
    name.accept("value", columns.value());
    name.accept("reverse", columns.layout().reverse());
    name.accept(spells == null ? "time" : "start", columns.time());
    name.accept("id", columns.id());
    name.accept("version", columns.version());
    name.accept("deleted", columns.deleted());
    keys.put("end", spells == null ? List.of() : spells.end());
    PointColumns points = columns.layout().points();
    if (points != null) {
      name.accept("latitude", points.latitude());
      name.accept("longitude", points.longitude());
      name.accept("unit", points.hasUnit() ? columns.source() : null);
    }
    keys.putAll(columns.layout().compositeColumns());
    return keys;
  }

  /** Every column that its files must have. */
  public List<String> columnNames() {
    return Stream.concat(
            columnsByKey().values().stream().flatMap(List::stream),
            columns.where().keySet().stream())
        .toList();
  }

  /** Whether every record must have a time. */
  public boolean dated() {
    return (columns.time() != null || columns.layout().wide()) && frequency != Frequency.ALL;
  }

  public boolean isMissing(String cell) {
    return NOT_AVAILABLE.contains(cell) || missingCodes.contains(cell);
  }

  public boolean isGap(int period) {
    return gaps.stream().anyMatch(gap -> gap.contains(period));
  }

  public double absentValue() {
    return absentIsZero ? 0 : Double.NaN;
  }

  /** The settings that shape stored data; changing one needs a rebuild from the input. */
  public String storedForm() {
    return "shape: %s, kind: %s, period: %s, missing: %s, time: %s"
        .formatted(
            Words.of(shape),
            Words.of(kind),
            Words.of(frequency),
            missingCodes,
            dated() ? "required" : "optional");
  }

  /** All the settings that results depend on. */
  public String definition() {
    return Digest.of(
        name,
        storedForm(),
        Boolean.toString(absentIsZero),
        Integer.toString(carry) + (gaps.isEmpty() ? "" : gaps));
  }
}
