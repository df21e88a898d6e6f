package io.spillover.app.dashboard;

import io.javalin.config.RoutesConfig;
import io.spillover.app.copies.ResultStore;
import io.spillover.study.Frequency;
import io.spillover.study.result.Column;
import io.spillover.study.result.ResultKind;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Serves one unit's values in a layer over time. */
final class HistoryRoutes {
  private static final List<String> CSV_COLUMNS =
      List.of("period", "state", "value", "lower", "upper", "observed");

  private final Study study;
  private final OutputView view;
  private final PublishedCells published;

  /**
   * A unit's row in a period.
   *
   * @param value that of the first column
   * @param lower with {@code upper}, a forecast's 5th and 95th percentile or a scenario's quartiles
   * @param observed for a forecast, what came to pass
   * @param values by column
   */
  record Point(
      String period,
      String state,
      @Nullable Double value,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Double observed,
      String variant,
      Map<String, @Nullable Double> values) {}

  HistoryRoutes(Study study, OutputView view, PublishedCells published) {
    this.study = study;
    this.view = view;
    this.published = published;
  }

  void addTo(RoutesConfig routes) {
    Responses.table(
        routes,
        "history",
        CSV_COLUMNS,
        query -> history(query).stream().map(Responses.JSON::valueToTree));
  }

  private List<Point> history(QueryParameters query) {
    ResultStore.Name name = query.layer(view.results());
    if (view.isDyadic(name)) {
      throw HttpError.badRequest("'" + name.name() + "' is about dyads; a history is of one unit.");
    }
    String unit = query.text("unit");
    String variant = query.request().queryParam("variant");
    int last = query.bound("last");
    List<Point> points =
        view.results()
            .lastPeriods(name, last)
            .flatMap(period -> view.results().excerpt(name, period, variant, unit).stream())
            .map(excerpt -> point(name, Layer.of(excerpt), unit))
            .toList();
    return Overview.absentIsZero(study, name)
        ? withEmptyPeriods(points, study.series(name.name()), unit, last)
        : points;
  }

  private Point point(ResultStore.Name name, Layer layer, String unit) {
    Map<String, @Nullable Double> values = new LinkedHashMap<>();
    for (Layer.Row row : layer.about(unit).rows()) {
      IntStream.range(0, row.values().size())
          .forEach(column -> values.put(layer.columns().get(column), row.values().get(column)));
    }
    if (values.isEmpty() && layer.problem() == null && Overview.absentIsZero(study, name)) {
      return absent(study.series(name.name()), layer.period(), layer.state(), unit, true);
    }
    ResultKind kind = name.topic().kind();
    return new Point(
        layer.period(),
        layer.state(),
        values.isEmpty() ? null : values.get(layer.columns().get(0)),
        values.get(column(kind, Column.Role.LOWER)),
        values.get(column(kind, Column.Role.UPPER)),
        kind == ResultKind.FORECASTS ? observed(name.name(), layer.period(), unit) : null,
        layer.variant(),
        values);
  }

  /** A period without any event has no table, and a chart that left it out would hide the lull. */
  private List<Point> withEmptyPeriods(List<Point> points, Series series, String unit, int last) {
    Frequency frequency = series.frequency();
    Deque<Point> all = new ArrayDeque<>();
    for (int index = points.size() - 1; index >= 0 && all.size() < last; index--) {
      Point point = points.get(index);
      all.push(point);
      OptionalInt own = frequency.parse(point.period());
      OptionalInt before =
          index > 0 ? frequency.parse(points.get(index - 1).period()) : OptionalInt.empty();
      if (own.isPresent() && before.isPresent() && series.carry() == 0) {
        for (int period = own.getAsInt() - 1;
            period > before.getAsInt() && all.size() < last;
            period--) {
          all.push(
              absent(
                  series,
                  frequency.label(period),
                  point.state(),
                  unit,
                  published.isEventless(series, period)));
        }
      }
    }
    return List.copyOf(all);
  }

  private Point absent(Series series, String period, String state, String unit, boolean known) {
    Double value =
        known ? Responses.finite(published.absent(series, period).applyAsDouble(unit)) : null;
    return new Point(
        period, state, value, null, null, null, "", Collections.singletonMap("value", value));
  }

  private static String column(ResultKind kind, Column.Role role) {
    return kind.valueColumns().stream()
        .filter(column -> column.role() == role)
        .map(Column::name)
        .findFirst()
        .orElse("");
  }

  private @Nullable Double observed(String name, String period, String unit) {
    ForecastSpec forecast = study.forecasts().get(name);
    return forecast == null
        ? null
        : Responses.finite(
            PublishedValues.of(study, published, forecast.outcome(), period, List.of(unit))[0]);
  }
}
