package io.spillover.study.result;

import static io.spillover.study.result.Column.CELL;
import static io.spillover.study.result.Column.key;
import static io.spillover.study.result.Column.value;
import static io.spillover.study.result.Column.variant;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The one description of each kind of tabular result. Its file, its topic, its encoding and its
 * routes all follow from this, and take the constant's name in lower case. A kind whose keys are
 * just a unit or a dyad is also a layer of the dashboard's map.
 *
 * <p>Every row starts with its subject's name and its period, and the columns listed here follow.
 * Names and columns are released: add new columns at the end, under a new schema.
 */
public enum ResultKind {
  TABLES(Subject.SERIES, "CellBlock", CELL, List.of(value("value"))),
  LAGS(Subject.LAG, "CellBlock", CELL, List.of(value("value"))),
  FORECASTS(
      Subject.FORECAST,
      "ForecastBlock",
      List.of(variant("horizon").asInteger()),
      CELL,
      List.of(value("mean")),
      percentiles()),
  /** The row of the global statistic has an empty unit. */
  MORAN(
      Subject.MORAN,
      "MoranBlock",
      List.of(key("unit")),
      List.of(value("statistic"), value("expected"), value("std_dev"), value("p_value"))),
  PREDICTIONS(
      Subject.MODEL, "CellBlock", List.of(variant("predictor")), CELL, List.of(value("value"))),
  /** {@code refused} is the share of the draws that were inadmissible and drawn again. */
  SCENARIOS(
      Subject.SCENARIO,
      "ScenarioBlock",
      CELL,
      List.of(
          value("estimate"),
          value("p25", Column.Role.LOWER),
          value("p50"),
          value("p75", Column.Role.UPPER),
          value("refused", Column.Role.DIAGNOSTIC))),
  SCORES(
      Subject.FORECAST,
      "ScoreBlock",
      List.of(variant("horizon").asInteger(), key("method"), key("metric"), value("value"))),
  /** A scenario's mean responses; {@code over} says which rows were averaged. */
  SUMMARIES(Subject.SCENARIO, "SummaryBlock", List.of(key("over"), value("mean"))),
  DRAWS(
      Subject.MODEL,
      "DrawBlock",
      List.of(variant("chain").asInteger(), key("term"), key("draw").asInteger(), value("value"))),

  /** The tables of a category; {@code level} is the label's place in their order. */
  CATEGORIES(Subject.SERIES, "CategoryBlock", CELL, List.of(key("category"), value("level"))),

  /** The response less a predictor. */
  RESIDUALS(
      Subject.MODEL, "CellBlock", List.of(variant("predictor")), CELL, List.of(value("value"))),
  /** The probability of the threshold's count or more. */
  EXCEEDANCES(
      Subject.FORECAST,
      "ExceedanceBlock",
      List.of(variant("horizon").asInteger()),
      CELL,
      List.of(key("threshold").asInteger(), value("probability"))),
  /** The parts of a count forecast's mean, which sum to it. */
  CONTRIBUTIONS(
      Subject.FORECAST,
      "ContributionBlock",
      List.of(variant("horizon").asInteger()),
      CELL,
      List.of(value("own"), value("neighbours"), value("background"))),
  /** The bins of a PIT histogram, which has no threshold, and of reliability diagrams. */
  CALIBRATION(
      Subject.FORECAST,
      "CalibrationBlock",
      List.of(variant("horizon").asInteger()),
      List.of(key("diagram"), key("threshold").asInteger(), key("bin").asInteger()),
      List.of(value("lower"), value("upper"), value("rows"), value("expected"), value("observed")));

  /** A forecast gives every fifth percentile, from the 5th to the 95th. */
  public static final int PERCENTILES = 19;

  private final Subject subject;
  private final String schema;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of records.
  private final List<Column> columns;

  @SafeVarargs
  ResultKind(Subject subject, String schema, List<Column>... groups) {
    this.subject = subject;
    this.schema = schema;
    List<Column> all = new ArrayList<>();
    for (List<Column> group : groups) {
      all.addAll(group);
    }
    columns = List.copyOf(all);
  }

  public Subject subject() {
    return subject;
  }

  /** The name of the Avro record, in {@code schemas/avro}, that carries a block of its rows. */
  public String schema() {
    return schema;
  }

  /** The variant if there is one, then the keys, then the values. */
  public List<Column> columns() {
    return columns;
  }

  public Optional<Column> variantColumn() {
    return columns.stream().filter(column -> column.role() == Column.Role.VARIANT).findFirst();
  }

  public List<Column> keyColumns() {
    return columns.stream().filter(column -> column.role() == Column.Role.KEY).toList();
  }

  public List<Column> valueColumns() {
    return columns.stream()
        .filter(column -> column.role() != Column.Role.VARIANT && column.role() != Column.Role.KEY)
        .toList();
  }

  /** Whether it has one row for each unit or dyad, and so can be drawn on a map. */
  public boolean isLayer() {
    return keyColumns().equals(CELL) || keyColumns().equals(CELL.subList(0, 1));
  }

  private static List<Column> percentiles() {
    return IntStream.rangeClosed(1, PERCENTILES)
        .mapToObj(
            step ->
                value(
                    String.format(Locale.ROOT, "p%02d", 100 * step / (PERCENTILES + 1)),
                    step == 1
                        ? Column.Role.LOWER
                        : step == PERCENTILES ? Column.Role.UPPER : Column.Role.VALUE))
        .toList();
  }
}
