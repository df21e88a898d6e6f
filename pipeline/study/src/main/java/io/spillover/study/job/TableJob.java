package io.spillover.study.job;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.PeriodRange;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.series.Series;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableResolver;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Publishes a series' cells: by its own periods, or those that hold in every period. */
public final class TableJob extends Job {
  private final Series series;
  private final boolean undated;

  public TableJob(Series series, boolean undated) {
    super(
        undated || series.frequency() == Frequency.ALL ? "undated" : "table",
        series.name(),
        undated ? Frequency.ALL : series.frequency(),
        series.definition());
    this.series = series;
    this.undated = undated;
  }

  @Override
  public IntStream dependentPeriods(Series changed, PeriodRange seriesPeriods, PeriodRange within) {
    if (!changed.name().equals(series.name())) {
      return IntStream.empty();
    }
    if (undated) {
      return seriesPeriods.equals(PeriodRange.ALWAYS) ? within.periods() : IntStream.empty();
    }
    return seriesPeriods.intersect(within).periods();
  }

  @Override
  public boolean usesUnits() {
    return false;
  }

  @Override
  public List<Series> seriesRead() {
    return List.of(series);
  }

  @Override
  public IntStream periodsRead(Series read, int period) {
    return IntStream.of(stored(period));
  }

  @Override
  public Inputs gather(int period, TableResolver resolver) {
    Table table = resolver.recorded(series, stored(period));

    return new Inputs(
        period,
        table == null ? Map.of() : Map.of(new Inputs.Key(name(), period), table),
        null,
        List.of(),
        awaitedWatermarks(period, resolver.catalog()).isEmpty(),
        period,
        List.of(),
        Digest.of(definition(), label(period), table == null ? "" : table.digest()));
  }

  private int stored(int period) {
    return undated ? Table.EVERY_PERIOD : period;
  }

  @Override
  public Result compute(Inputs inputs) {
    Table table = inputs.tables().get(new Inputs.Key(name(), inputs.period()));
    if (table == null) {
      return Result.NOTHING;
    }
    ResultTable.Part cells = ResultTable.Part.ofCells("", table.rows(), List.of(table.values()));
    return result(
        published(), inputs, "", published() == ResultKind.TABLES ? cells : labelled(cells, table));
  }

  private ResultKind published() {
    return series.kind() == Series.Kind.CATEGORY ? ResultKind.CATEGORIES : ResultKind.TABLES;
  }

  /** With labels, and their places in order, in place of codes. */
  private static ResultTable.Part labelled(ResultTable.Part cells, Table table) {
    List<String> levels = table.labels().values().stream().sorted(Ids.ORDER).toList();
    List<String> labels =
        DoubleStream.of(table.values())
            .mapToObj(code -> table.labels().getOrDefault(code, ""))
            .toList();
    double[] places =
        labels.stream()
            .mapToInt(label -> Collections.binarySearch(levels, label, Ids.ORDER))
            .mapToDouble(place -> place < 0 ? Double.NaN : place + 1)
            .toArray();
    return new ResultTable.Part(
        "", Stream.concat(cells.keys().stream(), Stream.of(labels)).toList(), List.of(places));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(published(), inputs, problem);
  }
}
