package io.spillover.app.dashboard;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.spillover.schemas.Stamp;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultTable;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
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
    /** A row of a part whose kind is a layer, with its first so many values. */
    static Row of(ResultTable.Part part, int row, int columns) {
      return new Row(
          id(part, 0, row),
          id(part, 1, row),
          id(part, 2, row),
          part.values().stream()
              .limit(columns)
              .map(column -> Responses.finite(column[row]))
              .toList());
    }

    private static @Nullable String id(ResultTable.Part part, int column, int row) {
      String id = column < part.keys().size() ? part.keys().get(column).get(row) : "";
      return id.isEmpty() ? null : id;
    }

    Stream<String> ids() {
      return Stream.of(unit, source, target).filter(Objects::nonNull);
    }
  }

  /** From the blocks of one revision. A variant that it lacks gives way to its first. */
  static Layer of(Topic topic, List<SpecificRecord> blocks, @Nullable String wanted) {
    List<ResultTable> tables =
        blocks.stream().map(block -> ResultDecoder.table(topic, block)).toList();
    return of(ResultDecoder.stamp(blocks.get(0)), tables, wanted);
  }

  /** From the pieces of one result, under the revision and the state of a stamp. */
  static Layer of(Stamp stamp, List<ResultTable> tables, @Nullable String wanted) {
    ResultTable first = tables.get(0);
    List<ResultTable.Part> parts =
        tables.stream().flatMap(table -> table.parts().stream()).toList();
    List<String> variants =
        parts.stream()
            .map(ResultTable.Part::variant)
            .filter(label -> !label.isEmpty())
            .distinct()
            .toList();
    String variant =
        wanted != null && variants.contains(wanted)
            ? wanted
            : variants.stream().findFirst().orElse("");
    List<String> columns =
        first.kind().valueColumns().stream()
            .takeWhile(column -> column.role() != Column.Role.DIAGNOSTIC)
            .map(Column::name)
            .toList();
    return new Layer(
        first.name(),
        first.period(),
        stamp.getRevision(),
        stamp.getState().toString(),
        first.problem(),
        first.note(),
        variants,
        variant,
        columns,
        parts.stream()
            .filter(part -> part.variant().equals(variant))
            .flatMap(
                part ->
                    IntStream.range(0, part.size())
                        .mapToObj(row -> Row.of(part, row, columns.size())))
            .toList());
  }

  Layer withColumn(String column, Function<Row, Double> value) {
    return new Layer(
        name,
        period,
        revision,
        state,
        problem,
        note,
        variants,
        variant,
        Stream.concat(columns.stream(), Stream.of(column)).toList(),
        rows.stream()
            .map(
                row ->
                    new Row(
                        row.unit(),
                        row.source(),
                        row.target(),
                        Stream.concat(row.values().stream(), Stream.of(value.apply(row)))
                            .map(Responses::finite)
                            .toList()))
            .toList());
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
