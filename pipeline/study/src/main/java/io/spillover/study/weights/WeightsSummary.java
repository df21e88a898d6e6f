package io.spillover.study.weights;

import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Quantity;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One of a study's weights over the published periods, among the existing units and before any
 * normalising.
 *
 * @param users what has these weights, in words
 * @param periods each period whose tables exist; periods that read the same tables share a value
 * @param problems why the weights cannot be made, for each period in which they cannot
 */
public record WeightsSummary(
    Quantity weights,
    List<String> users,
    NavigableMap<Integer, Connectivity> periods,
    List<String> problems) {

  /** One for each distinct weights; {@code step} is told of each period before it is looked at. */
  public static List<WeightsSummary> all(TableResolver resolver, ObjIntConsumer<Quantity> step) {
    Study study = resolver.catalog().study();
    Map<String, WeightsSummary> distinct = new LinkedHashMap<>();
    BiConsumer<String, @Nullable Quantity> use =
        (user, weights) -> {
          if (weights != null) {
            distinct
                .computeIfAbsent(
                    weights.definition(),
                    same ->
                        new WeightsSummary(
                            weights, new ArrayList<>(), new TreeMap<>(), new ArrayList<>()))
                .users
                .add(user);
          }
        };
    for (ModelSpec model : study.models().values()) {
      model.weighting().lags().forEach(lag -> use.accept("model " + model.name(), lag));
      use.accept("the errors of " + model.name(), model.weighting().errorWeights());
    }
    study.lags().forEach((name, lag) -> use.accept("lag " + name, lag.weights()));
    study.moran().forEach((name, moran) -> use.accept("moran " + name, moran.weights()));
    for (ForecastSpec forecast : study.forecasts().values()) {
      if (forecast instanceof ForecastSpec.Counts counts) {
        use.accept("forecast " + counts.name(), counts.weights());
      }
    }
    // Links are often checked before anything uses them.
    for (Series series : study.series().values()) {
      if (series.columns().links() != null
          && !(series.columns().links() instanceof LinkSource.Located located
              && located.rule() instanceof LinkSource.Distance)
          && distinct.values().stream()
              .noneMatch(
                  summary -> summary.weights.dependencies().series().contains(series.name()))) {
        use.accept("nothing yet", Binder.of(series));
      }
    }
    distinct.values().forEach(summary -> summary.fill(resolver, step));
    return List.copyOf(distinct.values());
  }

  private void fill(TableResolver resolver, ObjIntConsumer<Quantity> step) {
    Map<String, Connectivity> byTables = new HashMap<>();
    for (int period : resolver.catalog().published().periods().toArray()) {
      step.accept(weights, period);
      Inputs inputs = LabelledWeights.gather(weights.dependencies(), period, resolver);
      if (inputs.awaited().isEmpty()) {
        Evaluator evaluator = new Evaluator(resolver.catalog().study(), inputs);
        try {
          periods.put(
              period,
              byTables.computeIfAbsent(
                  evaluator.digest(weights.dependencies(), period),
                  same -> Connectivity.of(LabelledWeights.of(weights, period, evaluator))));
        } catch (DataProblem e) {
          problems.add(String.valueOf(e.getMessage()));
        }
      }
    }
  }
}
