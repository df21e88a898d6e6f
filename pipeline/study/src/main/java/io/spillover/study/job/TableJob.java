package io.spillover.study.job;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.table.Archive;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.DataWarnings;
import io.spillover.study.table.Table;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Publishes a series' cells: by its own periods, or those that hold in every period. */
final class TableJob extends Job {
  private final Series series;
  private final boolean undated;

  TableJob(Series series, boolean undated) {
    super(
        undated || series.frequency() == Frequency.ALL ? "undated" : "table",
        series.name(),
        undated ? Frequency.ALL : series.frequency(),
        series.definition());
    this.series = series;
    this.undated = undated;
  }

  @Override
  public IntStream readers(Series changed, Span seriesPeriods, Span within) {
    if (!changed.name().equals(series.name())) {
      return IntStream.empty();
    }
    if (undated) {
      return seriesPeriods.equals(Span.ALWAYS) ? within.periods() : IntStream.empty();
    }
    return seriesPeriods.intersect(within).periods();
  }

  @Override
  public boolean usesUnits() {
    return false;
  }

  @Override
  public Inputs gather(int period, Archive archive) {
    Table table = archive.recorded(series, stored(period));

    Catalog catalog = archive.catalog();
    return new Inputs(
        period,
        table == null ? Map.of() : Map.of(new Inputs.Key(name(), period), table),
        null,
        List.of(),
        undated ? catalog.watermark(series) == Long.MAX_VALUE : catalog.isFinal(series, period),
        period,
        Digest.of(definition(), label(period), table == null ? "" : table.digest()));
  }

  @Override
  public void audit(int period, Archive archive, DataWarnings warnings) {
    warnings.countStrays(archive, series, stored(period));
  }

  private int stored(int period) {
    return undated ? Table.EVERY_PERIOD : period;
  }

  @Override
  Result compute(Inputs inputs) {
    Table table = inputs.tables().get(new Inputs.Key(name(), inputs.period()));
    return table == null
        ? Result.NOTHING
        : Result.of(
            Sheet.of(
                Sheet.Kind.TABLES, name(), label(inputs.period()), table.rows(), table.values()));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.TABLES, name(), label(inputs.period()), problem));
  }
}
