package io.spillover.study.job;

import io.spillover.study.Forecast;
import io.spillover.study.LinkSource;
import io.spillover.study.Model;
import io.spillover.study.Series;
import io.spillover.study.Study;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Quantity;
import io.spillover.study.table.Archive;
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
public record WeightsSurvey(
    Quantity weights,
    List<String> users,
    NavigableMap<Integer, Connectivity> periods,
    List<String> problems) {

  /** One for each distinct weights; {@code step} hears of each period before it is looked at. */
  public static List<WeightsSurvey> all(Archive archive, ObjIntConsumer<Quantity> step) {
    Study study = archive.catalog().study();
    Map<String, WeightsSurvey> distinct = new LinkedHashMap<>();
    BiConsumer<String, @Nullable Quantity> use =
        (user, weights) -> {
          if (weights != null) {
            distinct
                .computeIfAbsent(
                    weights.definition(),
                    same ->
                        new WeightsSurvey(
                            weights, new ArrayList<>(), new TreeMap<>(), new ArrayList<>()))
                .users
                .add(user);
          }
        };
    for (Model model : study.models().values()) {
      use.accept("model " + model.name(), model.weighting().weights());
      use.accept("the errors of " + model.name(), model.weighting().errorWeights());
    }
    study.lags().forEach((name, lag) -> use.accept("lag " + name, lag.weights()));
    study.moran().forEach((name, moran) -> use.accept("moran " + name, moran.weights()));
    for (Forecast forecast : study.forecasts().values()) {
      if (forecast instanceof Forecast.Counts counts) {
        use.accept("forecast " + counts.name(), counts.weights());
      }
    }
    // Links are often checked before anything uses them.
    for (Series series : study.series().values()) {
      if (series.columns().links() != null
          && !(series.columns().links() instanceof LinkSource.Located located
              && located.rule() instanceof LinkSource.Distance)
          && distinct.values().stream()
              .noneMatch(survey -> survey.weights.reach().series().contains(series.name()))) {
        use.accept("nothing yet", Binder.of(series));
      }
    }
    distinct.values().forEach(survey -> survey.fill(archive, step));
    return List.copyOf(distinct.values());
  }

  private void fill(Archive archive, ObjIntConsumer<Quantity> step) {
    Map<String, Connectivity> byTables = new HashMap<>();
    for (int period : archive.catalog().published().periods().toArray()) {
      step.accept(weights, period);
      Inputs inputs = Network.gather(weights.reach(), period, archive);
      if (inputs.awaited().isEmpty()) {
        Evaluator evaluator = new Evaluator(archive.catalog().study(), inputs);
        try {
          periods.put(
              period,
              byTables.computeIfAbsent(
                  evaluator.digest(weights.reach(), period),
                  same -> Connectivity.of(Network.of(weights, period, evaluator))));
        } catch (DataProblem e) {
          problems.add(String.valueOf(e.getMessage()));
        }
      }
    }
  }
}
