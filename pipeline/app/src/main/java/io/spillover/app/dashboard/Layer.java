package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.spillover.app.copies.BlockIndex;
import io.spillover.app.copies.ResultStore;
import io.spillover.study.Ids;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A result with a row for each unit or dyad, whatever its topic.
 *
 * @param variants the horizons or predictors that it has; the rows are those of {@code variant}
 * @param columns the names of each row's values
 */
record Layer(
    String name,
    String period,
    long revision,
    String state,
    @Nullable String problem,
    @Nullable String note,
    List<String> variants,
    String variant,
    List<String> columns,
    List<Layer.Row> rows) {

  /** It names a unit, a source and a target, or for a global statistic nothing. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Row(
      @Nullable String unit,
      @Nullable String source,
      @Nullable String target,
      List<@Nullable Double> values) {
    static Row of(ResultTable.Part part, int row, List<@Nullable Double> values) {
      return new Row(id(part, 0, row), id(part, 1, row), id(part, 2, row), values);
    }

    private static @Nullable String id(ResultTable.Part part, int column, int row) {
      String id = column < part.keys().size() ? part.keys().get(column).get(row) : "";
      return id.isEmpty() ? null : id;
    }

    Stream<String> ids() {
      return Stream.of(unit, source, target).filter(Objects::nonNull);
    }

    boolean names(String id) {
      return id.equals(unit) || id.equals(source) || id.equals(target);
    }

    private Row with(List<@Nullable Double> others) {
      return new Row(unit, source, target, others);
    }
  }

  /** A row's values, boxed only as they are read: most of a forecast's are never asked for. */
  private static final class Values extends AbstractList<@Nullable Double> {
    private final int size;
    private final IntFunction<@Nullable Double> value;

    Values(int size, IntFunction<@Nullable Double> value) {
      this.size = size;
      this.value = value;
    }

    @Override
    public @Nullable Double get(int column) {
      return Responses.finite(value.apply(column));
    }

    @Override
    public int size() {
      return size;
    }
  }

  static Layer of(ResultStore.Excerpt excerpt) {
    ResultTable table = excerpt.table();
    Layer heading =
        new Layer(
            table.name(),
            table.period(),
            excerpt.revision(),
            excerpt.state(),
            table.problem(),
            table.note(),
            excerpt.variants(),
            excerpt.variant(),
            List.of(),
            List.of());
    if (table.kind() == ResultKind.EXCEEDANCES) {
      return heading.withThresholds(table.parts());
    }
    List<String> columns =
        table.kind().valueColumns().stream()
            .takeWhile(column -> column.role() != Column.Role.DIAGNOSTIC)
            .map(Column::name)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (ResultTable.Part part : table.parts()) {
      IntStream.range(0, part.size())
          .forEach(
              row ->
                  rows.add(
                      Row.of(
                          part,
                          row,
                          new Values(columns.size(), column -> part.values().get(column)[row]))));
    }
    return heading.with(columns, rows);
  }

  /** Exceedances have a row for each threshold, which here becomes a column. */
  private Layer withThresholds(List<ResultTable.Part> parts) {
    List<String> thresholds =
        parts.stream()
            .flatMap(part -> part.keys().get(BlockIndex.ID_COLUMNS).stream())
            .distinct()
            .sorted(Ids.ORDER)
            .toList();
    Map<Row, @Nullable Double[]> cells = new LinkedHashMap<>();
    for (ResultTable.Part part : parts) {
      for (int row = 0; row < part.size(); row++) {
        @Nullable Double[] values =
            cells.computeIfAbsent(
                Row.of(part, row, List.of()), cell -> new Double[thresholds.size()]);
        values[thresholds.indexOf(part.keys().get(BlockIndex.ID_COLUMNS).get(row))] =
            Responses.finite(part.values().get(0)[row]);
      }
    }
    return with(
        thresholds.stream().map(threshold -> "at_least_" + threshold).toList(),
        cells.entrySet().stream()
            .map(cell -> cell.getKey().with(Arrays.asList(cell.getValue())))
            .toList());
  }

  Layer withColumn(String column, Function<Row, Double> value) {
    return with(
        Stream.concat(columns.stream(), Stream.of(column)).toList(),
        rows.stream()
            .map(
                row ->
                    row.with(
                        new Values(
                            columns.size() + 1,
                            at -> at < columns.size() ? row.values().get(at) : value.apply(row))))
            .toList());
  }

  /** With only some of its columns, in their order. */
  Layer withOnly(List<String> wanted) {
    int[] places = wanted.stream().mapToInt(columns::indexOf).toArray();
    return with(
        wanted,
        rows.stream()
            .map(row -> row.with(new Values(places.length, at -> row.values().get(places[at]))))
            .toList());
  }

  /** With only the rows that name a unit. */
  Layer about(String unit) {
    return with(columns, rows.stream().filter(row -> row.names(unit)).toList());
  }

  /** With only the rows that are among so many greatest in some column. */
  Layer top(int count) {
    BitSet kept = new BitSet();
    for (int column = 0; column < columns.size(); column++) {
      int place = column;
      double[] values =
          rows.stream()
              .mapToDouble(row -> requireNonNullElse(row.values().get(place), Double.NaN))
              .toArray();
      IntStream.range(0, values.length)
          .filter(row -> !Double.isNaN(values[row]))
          .boxed()
          .sorted((one, other) -> Double.compare(values[other], values[one]))
          .limit(count)
          .forEach(kept::set);
    }
    return with(columns, kept.stream().mapToObj(rows::get).toList());
  }

  private Layer with(List<String> otherColumns, List<Row> otherRows) {
    return new Layer(
        name, period, revision, state, problem, note, variants, variant, otherColumns, otherRows);
  }

  Stream<String> csv() {
    return Stream.concat(
        Stream.of(
            Responses.line(
                Stream.concat(
                    Stream.of("name", "period", "variant", "unit", "source", "target"),
                    columns.stream()))),
        rows.stream()
            .map(
                row ->
                    Responses.line(
                        Stream.concat(
                            Stream.of(
                                name, period, variant, row.unit(), row.source(), row.target()),
                            row.values().stream()))));
  }
}
