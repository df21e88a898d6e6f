package io.spillover.app.dashboard;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.spillover.schemas.Stamp;
import io.spillover.spatial.Rows;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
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
    static Row of(
        @Nullable CharSequence unit,
        @Nullable CharSequence source,
        @Nullable CharSequence target,
        Stream<@Nullable Double> values) {
      return new Row(
          Responses.text(unit),
          Responses.text(source),
          Responses.text(target),
          values.map(Responses::finite).toList());
    }

    Stream<String> ids() {
      return Stream.of(unit, source, target).filter(Objects::nonNull);
    }
  }

  /** From the blocks of one revision. A variant that it lacks gives way to its first. */
  static Layer of(Topic topic, List<SpecificRecord> blocks, @Nullable String wanted) {
    List<ResultTable> sheets =
        blocks.stream().map(block -> ResultDecoder.sheet(topic, block)).toList();
    return of(ResultDecoder.stamp(blocks.get(0)), sheets, wanted);
  }

  /** From the pieces of one result, under the revision and the state of a stamp. */
  static Layer of(Stamp stamp, List<ResultTable> sheets, @Nullable String wanted) {
    ResultTable first = sheets.get(0);
    List<ResultTable.Part> parts =
        sheets.stream().flatMap(sheet -> sheet.parts().stream()).toList();
    List<String> variants =
        parts.stream()
            .map(ResultTable.Part::label)
            .filter(label -> !label.isEmpty())
            .distinct()
            .toList();
    String variant =
        wanted != null && variants.contains(wanted)
            ? wanted
            : variants.stream().findFirst().orElse("");
    List<String> columns =
        first.kind().columns().stream().filter(column -> !column.equals("refused")).toList();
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
            .filter(part -> part.label().equals(variant))
            .flatMap(part -> rows(part, columns.size()))
            .toList());
  }

  private static Stream<Row> rows(ResultTable.Part part, int columns) {
    Rows rows = part.rows();
    return IntStream.range(0, rows.size())
        .mapToObj(
            row -> {
              String first = rows.units().get(rows.source(row));
              Stream<@Nullable Double> values =
                  part.columns().stream().limit(columns).map(column -> column[row]);
              return rows.dyadic()
                  ? Row.of(null, first, rows.units().get(rows.target(row)), values)
                  : Row.of(first.isEmpty() ? null : first, null, null, values);
            });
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
                    Row.of(
                        row.unit(),
                        row.source(),
                        row.target(),
                        Stream.concat(row.values().stream(), Stream.of(value.apply(row)))))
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
