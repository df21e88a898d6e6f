package io.spillover.study.job;

import io.spillover.spatial.FalseDiscoveries;
import io.spillover.spatial.HotSpots;
import io.spillover.study.AlertRule;
import io.spillover.study.expression.Quantity;
import io.spillover.study.expression.Reach;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds high values among high neighbours in a complete period, by local Moran's I. */
record HotSpotDetector(AlertRule.HotSpot rule) implements Detector {
  @Override
  public Reach reach() {
    return MoranJob.reach(rule.clustering());
  }

  @Override
  public String settings() {
    return MoranJob.settings(rule.clustering());
  }

  @Override
  public Quantity outcome() {
    return rule.clustering().of();
  }

  @Override
  public List<Hit> detect(Evaluator evaluator, Inputs inputs, String period) {
    if (!inputs.isComplete(inputs.period()) || !evaluator.has(reach(), inputs.period())) {
      return List.of();
    }
    MoranJob.Field field = MoranJob.Field.of(rule.clustering(), evaluator, inputs.period());
    double[] values = field.values();
    double[] p = HotSpots.pValues(values, field.weights(), Detector.seed(period, ""));
    boolean[] flagged = FalseDiscoveries.flag(p, rule.falseDiscoveryRate());
    boolean[] critical = FalseDiscoveries.flag(p, rule.falseDiscoveryRate() / 10);
    double[] around = field.weights().times(values);
    double mean = DoubleStream.of(values).average().orElse(Double.NaN);
    return IntStream.range(0, values.length)
        .filter(unit -> flagged[unit])
        .mapToObj(
            unit ->
                Hit.of(
                    field.rows(),
                    unit,
                    critical[unit],
                    values[unit],
                    mean,
                    "%s is in a hot spot in %s: %s is %s there and %s among its neighbours, against %s overall; treat them as one region."
                        .formatted(
                            field.rows().label(unit),
                            period,
                            rule.clustering().of().text(),
                            Detector.rounded(values[unit]),
                            Detector.rounded(around[unit]),
                            Detector.rounded(mean))))
        .toList();
  }
}
