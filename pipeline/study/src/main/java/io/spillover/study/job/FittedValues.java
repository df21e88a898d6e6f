package io.spillover.study.job;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.result.ResultTable.Part;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The predictions and residuals of a fit's last period. A row that it dropped has none. */
record FittedValues(ModelSpec model, ModelFitter.Fitted fitted) {
  /** The expected response given the terms, and given the neighbours' responses too. */
  private static final Set<String> WITH_RESIDUALS = Set.of("reduced", "naive");

  /** By predictor, in order. */
  List<Part> predictions() {
    Fit fit = fitted.fit();
    List<Part> parts = new ArrayList<>();
    for (Fit.Prediction prediction : fit.predictions()) {
      parts.add(ofKeptRows(prediction, row -> prediction.values()[row]));
    }
    if (model.predictsMissing() && fit.status() == Fit.Status.OK) {
      Slice others = fitted.builder().withoutResponse();
      if (others.rows().size() > 0) {
        double[] values = model.estimator().predict(fitted.sample(), fit, others);
        parts.add(part("out_of_sample", others.rows(), values, row -> values[row]));
      }
    }
    parts.sort(Comparator.comparing(Part::variant));
    return parts;
  }

  List<Part> residuals() {
    double[] response = fitted.sample().lastSlice().response();
    return fitted.fit().predictions().stream()
        .filter(prediction -> WITH_RESIDUALS.contains(prediction.predictor()))
        .sorted(Comparator.comparing(Fit.Prediction::predictor))
        .map(prediction -> ofKeptRows(prediction, row -> response[row] - prediction.values()[row]))
        .toList();
  }

  private Part ofKeptRows(Fit.Prediction prediction, IntToDoubleFunction value) {
    // The fixed effects of dropped rows are there for scenarios, and never come first.
    double[] first = fitted.fit().predictions().get(0).values();
    return part(prediction.predictor(), fitted.rows(), first, value);
  }

  /** Of the rows in which {@code known} is a number. */
  private static Part part(String predictor, Rows rows, double[] known, IntToDoubleFunction value) {
    int[] kept = IntStream.range(0, rows.size()).filter(row -> !Double.isNaN(known[row])).toArray();
    return Part.ofCells(
        predictor, rows.select(kept), List.of(IntStream.of(kept).mapToDouble(value).toArray()));
  }
}
