package io.spillover.study.result;

import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.util.SortedMap;
import java.util.TreeMap;

/** The kind of entry in a study that a result is about. */
public enum Subject {
  SERIES,
  LAG,
  MODEL,
  SCENARIO,
  MORAN,
  FORECAST;

  /** The first column of its result files, which holds the entry's name. */
  public String column() {
    return this == MORAN ? "name" : Words.of(this);
  }

  /** The study's entries of this kind, by name, each with the shape of its results. */
  public SortedMap<String, Shape> shapes(Study study) {
    SortedMap<String, Shape> shapes = new TreeMap<>();
    switch (this) {
      case SERIES -> study.series().forEach((name, series) -> shapes.put(name, series.shape()));
      case LAG -> study.lags().forEach((name, lag) -> shapes.put(name, lag.shape()));
      case MODEL ->
          study.models().forEach((name, model) -> shapes.put(name, model.response().shape()));
      case SCENARIO -> {
        study.derivatives().keySet().forEach(name -> shapes.put(name, Shape.UNIT));
        study
            .scenarios()
            .forEach((name, scenario) -> shapes.put(name, scenario.model().response().shape()));
      }
      case MORAN -> study.moran().keySet().forEach(name -> shapes.put(name, Shape.UNIT));
      case FORECAST ->
          study
              .forecasts()
              .forEach((name, forecast) -> shapes.put(name, forecast.outcome().shape()));
    }
    return shapes;
  }
}
