package io.spillover.streams.codec;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.CellBlock;
import io.spillover.schemas.CellValue;
import io.spillover.schemas.DrawBlock;
import io.spillover.schemas.DrawCell;
import io.spillover.schemas.ForecastBlock;
import io.spillover.schemas.ForecastCell;
import io.spillover.schemas.MoranBlock;
import io.spillover.schemas.MoranCell;
import io.spillover.schemas.ScenarioBlock;
import io.spillover.schemas.ScenarioCell;
import io.spillover.schemas.ScoreBlock;
import io.spillover.schemas.ScoreCell;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.SummaryBlock;
import io.spillover.schemas.SummaryCell;
import io.spillover.spatial.Rows;
import io.spillover.study.result.ResultTable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Between the rows of a sheet and the block messages of its topic. */
final class BlockCodec {
  private BlockCodec() {}

  /** One block, with the rows of a part from {@code from} up to {@code to}. */
  static SpecificRecord encode(
      ResultTable sheet,
      Stamp stamp,
      int index,
      int count,
      ResultTable.Part part,
      int from,
      int to) {
    Stream<Row> rows = IntStream.range(from, to).mapToObj(row -> Row.of(part, row));
    return switch (sheet.kind()) {
      case TABLES, LAGS, PREDICTIONS ->
          new CellBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              part.label().isEmpty() ? null : part.label(),
              rows.map(r -> new CellValue(r.unit(), r.source(), r.target(), r.at(0))).toList());
      case SCENARIOS ->
          new ScenarioBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(
                      r ->
                          new ScenarioCell(
                              r.unit(),
                              r.source(),
                              r.target(),
                              r.at(0),
                              r.at(1),
                              r.at(2),
                              r.at(3),
                              r.at(4)))
                  .toList());
      case FORECASTS ->
          new ForecastBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(
                      r ->
                          new ForecastCell(
                              Integer.valueOf(part.label()),
                              r.unit(),
                              r.source(),
                              r.target(),
                              r.at(0),
                              DoubleStream.of(r.values()).skip(1).boxed().toList()))
                  .toList());
      case SCORES ->
          new ScoreBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(r -> score(part.label(), r)).toList());
      case SUMMARIES ->
          new SummaryBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(r -> new SummaryCell(r.unit(), r.at(0))).toList());
      case DRAWS ->
          new DrawBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(
                      r ->
                          new DrawCell(
                              Integer.valueOf(part.label()),
                              (int) r.values()[0],
                              r.unit(),
                              r.at(1)))
                  .toList());
      case MORAN ->
          new MoranBlock(
              stamp,
              index,
              count,
              sheet.problem(),
              sheet.note(),
              rows.map(r -> new MoranCell(r.unit(), r.at(0), r.at(1), r.at(2), r.at(3))).toList());
    };
  }

  private static ScoreCell score(String cutoff, Row row) {
    String[] names = requireNonNull(row.unit()).split(ResultTable.SCORE_SEPARATOR, 2);
    return new ScoreCell(Integer.valueOf(cutoff), names[0], names[1], row.at(0));
  }

  /** A block as a sheet of its own. Only the first has the note, so that it is told once. */
  static ResultTable decode(ResultTable.Kind kind, SpecificRecord message) {
    List<Row> rows;
    String label = "";
    if (message instanceof ScenarioBlock block) {
      rows =
          block.getCells().stream()
              .map(
                  c ->
                      Row.of(
                          c.getUnit(),
                          c.getSource(),
                          c.getTarget(),
                          c.getEstimate(),
                          c.getP25(),
                          c.getP50(),
                          c.getP75(),
                          c.getRefused()))
              .toList();
    } else if (message instanceof ForecastBlock block) {
      rows =
          block.getCells().stream()
              .map(
                  c ->
                      Row.of(
                          c.getUnit(),
                          c.getSource(),
                          c.getTarget(),
                          Stream.concat(Stream.of(c.getMean()), c.getPercentiles().stream())
                              .toArray(Double[]::new)))
              .toList();
      label = rows.isEmpty() ? "" : Integer.toString(block.getCells().get(0).getHorizon());
    } else if (message instanceof ScoreBlock block) {
      rows =
          block.getCells().stream()
              .map(
                  c ->
                      Row.of(
                          c.getMethod() + ResultTable.SCORE_SEPARATOR + c.getMetric(),
                          null,
                          null,
                          c.getValue()))
              .toList();
      label = rows.isEmpty() ? "" : Integer.toString(block.getCells().get(0).getHorizon());
    } else if (message instanceof SummaryBlock block) {
      rows =
          block.getCells().stream().map(c -> Row.of(c.getOver(), null, null, c.getMean())).toList();
    } else if (message instanceof DrawBlock block) {
      rows =
          block.getCells().stream()
              .map(c -> Row.of(c.getTerm(), null, null, (double) c.getDraw(), c.getValue()))
              .toList();
      label = rows.isEmpty() ? "" : Integer.toString(block.getCells().get(0).getChain());
    } else if (message instanceof MoranBlock block) {
      rows =
          block.getCells().stream()
              .map(
                  c ->
                      Row.of(
                          c.getUnit(),
                          null,
                          null,
                          c.getStatistic(),
                          c.getExpected(),
                          c.getStdDev(),
                          c.getPValue()))
              .toList();
    } else {
      CellBlock block = (CellBlock) message;
      rows =
          block.getCells().stream()
              .map(c -> Row.of(c.getUnit(), c.getSource(), c.getTarget(), c.getValue()))
              .toList();
      label = Objects.toString(block.getPredictor(), "");
    }
    Stamp stamp = ResultDecoder.stamp(message);
    boolean first = Objects.equals(ResultDecoder.field(message, "index", Integer.class), 0);
    return new ResultTable(
        kind,
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        rows.isEmpty() ? List.of() : List.of(part(label, rows)),
        InputMessages.text(ResultDecoder.field(message, "problem", CharSequence.class)),
        first
            ? InputMessages.text(ResultDecoder.field(message, "note", CharSequence.class))
            : null);
  }

  private static ResultTable.Part part(String label, List<Row> rows) {
    List<double[]> columns =
        IntStream.range(0, rows.get(0).values().length)
            .mapToObj(column -> rows.stream().mapToDouble(row -> row.values()[column]).toArray())
            .toList();
    if (rows.get(0).source() == null) {
      return new ResultTable.Part(
          label,
          Rows.ofUnits(rows.stream().map(row -> Objects.toString(row.unit(), "")).toList()),
          columns);
    }
    Map<String, Integer> positions = new LinkedHashMap<>();
    ToIntFunction<String> position =
        id -> positions.computeIfAbsent(id, unused -> positions.size());
    int[] sources = rows.stream().map(Row::source).mapToInt(position).toArray();
    int[] targets = rows.stream().map(Row::target).mapToInt(position).toArray();
    return new ResultTable.Part(
        label, Rows.ofDyads(List.copyOf(positions.keySet()), sources, targets), columns);
  }

  /** A row as the wire has it: null for what it does not name, and for a missing number. */
  private record Row(
      @Nullable String unit, @Nullable String source, @Nullable String target, double[] values) {
    static Row of(ResultTable.Part part, int row) {
      Rows rows = part.rows();
      String first = rows.units().get(rows.source(row));
      double[] values = new double[part.columns().size()];
      Arrays.setAll(values, column -> part.columns().get(column)[row]);
      return rows.dyadic()
          ? new Row(null, first, rows.units().get(rows.target(row)), values)
          : new Row(first.isEmpty() ? null : first, null, null, values);
    }

    static Row of(
        @Nullable CharSequence unit,
        @Nullable CharSequence source,
        @Nullable CharSequence target,
        @Nullable Double... numbers) {
      double[] values = new double[numbers.length];
      Arrays.setAll(values, column -> ResultDecoder.number(numbers[column]));
      return new Row(
          InputMessages.text(unit), InputMessages.text(source), InputMessages.text(target), values);
    }

    @Nullable Double at(int column) {
      return ResultEncoder.number(values[column]);
    }
  }
}
