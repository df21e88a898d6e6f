package io.spillover.study.alert;

import io.spillover.spatial.FalseDiscoveries;
import io.spillover.spatial.HotSpots;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.job.MoranJob;
import io.spillover.study.spec.AlertRule;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds high values among high neighbours in a complete period, by local Moran's I. */
public record HotSpotDetector(AlertRule.HotSpot rule) implements Detector {
  @Override
  public Dependencies dependencies() {
    return MoranJob.dependencies(rule.moran());
  }

  @Override
  public String settings() {
    return MoranJob.settings(rule.moran());
  }

  @Override
  public Quantity outcome() {
    return rule.moran().of();
  }

  @Override
  public List<Detection> detect(Evaluator evaluator, Inputs inputs, String period) {
    if (!inputs.isComplete(inputs.period()) || !evaluator.has(dependencies(), inputs.period())) {
      return List.of();
    }
    MoranJob.Observations observations =
        MoranJob.Observations.of(rule.moran(), evaluator, inputs.period());
    double[] values = observations.values();
    double[] p = HotSpots.pValues(values, observations.weights(), Detector.seed(period, ""));
    boolean[] flagged = FalseDiscoveries.flag(p, rule.falseDiscoveryRate());
    boolean[] critical = FalseDiscoveries.flag(p, rule.falseDiscoveryRate() / 10);
    double[] around = observations.weights().times(values);
    double mean = DoubleStream.of(values).average().orElse(Double.NaN);
    return IntStream.range(0, values.length)
        .filter(unit -> flagged[unit])
        .mapToObj(
            unit ->
                Detection.of(
                    observations.rows(),
                    unit,
                    critical[unit],
                    values[unit],
                    mean,
                    "%s is in a hot spot in %s: %s is %s there and %s among its neighbours, against %s overall; treat them as one region."
                        .formatted(
                            observations.rows().label(unit),
                            period,
                            rule.moran().of().text(),
                            Detector.rounded(values[unit]),
                            Detector.rounded(around[unit]),
                            Detector.rounded(mean))))
        .toList();
  }
}
