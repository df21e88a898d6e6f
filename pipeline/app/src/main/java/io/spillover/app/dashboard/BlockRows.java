package io.spillover.app.dashboard;

import io.spillover.schemas.CellBlock;
import io.spillover.schemas.ForecastBlock;
import io.spillover.schemas.MoranBlock;
import io.spillover.schemas.ScenarioBlock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Reads each kind of block as rows of a {@link Grid}. */
final class BlockRows {
  static final List<String> SCENARIO_COLUMNS = List.of("estimate", "p25", "p50", "p75");

  private static final List<String> FORECAST_COLUMNS =
      Stream.concat(
              Stream.of("mean"),
              IntStream.range(1, 20)
                  .mapToObj(step -> String.format(Locale.ROOT, "p%02d", 5 * step)))
          .toList();

  private BlockRows() {}

  static List<String> columns(SpecificRecord block) {
    if (block instanceof ForecastBlock) {
      return FORECAST_COLUMNS;
    }
    if (block instanceof MoranBlock) {
      return List.of("statistic", "expected", "std_dev", "p_value");
    }
    return block instanceof ScenarioBlock ? SCENARIO_COLUMNS : List.of("value");
  }

  /** A forecast's horizons or a model's predictors, with repeats. */
  static Stream<String> variants(SpecificRecord block) {
    if (block instanceof ForecastBlock forecasts) {
      return forecasts.getCells().stream().map(cell -> Integer.toString(cell.getHorizon()));
    }
    return Stream.ofNullable(
        block instanceof CellBlock cells ? Replies.text(cells.getPredictor()) : null);
  }

  static Stream<Grid.Row> of(SpecificRecord block) {
    return of(block, variant -> true);
  }

  static Stream<Grid.Row> of(SpecificRecord block, Predicate<String> variant) {
    if (block instanceof ForecastBlock forecasts) {
      return forecasts.getCells().stream()
          .filter(cell -> variant.test(Integer.toString(cell.getHorizon())))
          .map(
              cell ->
                  Grid.Row.of(
                      cell.getUnit(),
                      cell.getSource(),
                      cell.getTarget(),
                      Stream.concat(Stream.of(cell.getMean()), cell.getPercentiles().stream())));
    }
    if (block instanceof MoranBlock moran) {
      return moran.getCells().stream()
          .map(
              cell ->
                  Grid.Row.of(
                      cell.getUnit(),
                      null,
                      null,
                      Stream.of(
                          cell.getStatistic(),
                          cell.getExpected(),
                          cell.getStdDev(),
                          cell.getPValue())));
    }
    if (block instanceof ScenarioBlock scenario) {
      return scenario.getCells().stream()
          .map(
              cell ->
                  Grid.Row.of(
                      cell.getUnit(),
                      cell.getSource(),
                      cell.getTarget(),
                      Stream.of(cell.getEstimate(), cell.getP25(), cell.getP50(), cell.getP75())));
    }
    CellBlock cells = (CellBlock) block;
    return variant.test(Objects.toString(cells.getPredictor(), ""))
        ? cells.getCells().stream()
            .map(
                cell ->
                    Grid.Row.of(
                        cell.getUnit(),
                        cell.getSource(),
                        cell.getTarget(),
                        Stream.of(cell.getValue())))
        : Stream.empty();
  }
}
