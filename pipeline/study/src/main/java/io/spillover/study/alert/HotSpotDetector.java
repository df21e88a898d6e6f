package io.spillover.study.alert;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.FalseDiscoveries;
import io.spillover.spatial.HotSpots;
import io.spillover.spatial.Rows;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Binder;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.job.MoranJob;
import io.spillover.study.series.Series;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds high values among high neighbours in a complete period, by local Moran's I. */
public final class HotSpotDetector implements Detector {
  private static final int MEMBERS_NAMED = 3;

  private final AlertRule.HotSpot rule;
  private final Briefing briefing;

  /** What measures a hot spot: the sum series behind the values, or else the values. */
  private final Quantity size;

  private final Severity severity;

  /** Values such as log1p(events) are tested as they are, but sized and told as events. */
  public HotSpotDetector(AlertRule.HotSpot rule, Study study) {
    this.rule = rule;
    briefing = new Briefing(study);
    Quantity values = rule.moran().of();
    List<Series> sums =
        values.ownSeries().stream()
            .map(study::series)
            .filter(series -> series.kind() == Series.Kind.SUM && series.shape() == Shape.UNIT)
            .toList();
    size = sums.size() == 1 ? Binder.of(sums.get(0)) : values;
    severity =
        sums.size() == 1
            ? Severity.ofCounts(rule.criticalCount(), rule.minCount())
            : new Severity(rule.criticalCount());
  }

  @Override
  public Dependencies dependencies() {
    return MoranJob.dependencies(rule.moran());
  }

  @Override
  public String settings() {
    return MoranJob.settings(rule.moran()) + briefing.settings();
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
    MoranJob.Observations observed =
        MoranJob.Observations.of(rule.moran(), evaluator, inputs.period());
    double[] p = HotSpots.pValues(observed.values(), observed.weights(), Detector.seed(period, ""));
    boolean[] hot = FalseDiscoveries.flag(p, rule.falseDiscoveryRate());
    boolean[] veryRare = FalseDiscoveries.flag(p, rule.falseDiscoveryRate() / 10);
    double[] sizes =
        DoubleStream.of(evaluator.values(size.expression(), inputs.period(), observed.rows()))
            .map(value -> Double.isNaN(value) ? 0 : value)
            .toArray();
    Integer minSize = rule.minSize();
    Double minCount = rule.minCount();
    List<int[]> spots =
        minSize == null
            ? IntStream.range(0, hot.length)
                .filter(unit -> hot[unit])
                .mapToObj(unit -> new int[] {unit})
                .toList()
            : Regions.of(hot, observed.weights(), sizes);
    List<Detection> detections = new ArrayList<>();
    for (int[] units : spots) {
      double total = IntStream.of(units).mapToDouble(unit -> sizes[unit]).sum();
      if ((minSize == null || units.length >= minSize) && (minCount == null || total >= minCount)) {
        boolean critical =
            severity.isCritical(IntStream.of(units).anyMatch(unit -> veryRare[unit]), total);
        detections.add(
            minSize == null
                ? ofUnit(observed, units[0], critical, period)
                : ofRegion(observed, units, sizes, p, critical, period));
      }
    }
    return detections;
  }

  private Detection ofUnit(
      MoranJob.Observations observed, int unit, boolean critical, String period) {
    double[] values = observed.values();
    double mean = DoubleStream.of(values).average().orElseThrow();
    return Detection.of(
        observed.rows(),
        unit,
        critical,
        values[unit],
        mean,
        "%s is in a hot spot in %s: %s is %s there and %s among its neighbours, against %s overall."
            .formatted(
                briefing.subject(observed.rows(), unit),
                period,
                outcome().text(),
                Briefing.number(values[unit]),
                Briefing.number(observed.weights().times(values)[unit]),
                Briefing.number(mean)));
  }

  /** It is filed under the first of its units, which is the largest. */
  private Detection ofRegion(
      MoranJob.Observations observed,
      int[] units,
      double[] sizes,
      double[] p,
      boolean critical,
      String period) {
    Rows rows = observed.rows();
    double total = IntStream.of(units).mapToDouble(unit -> sizes[unit]).sum();
    double expected = units.length * DoubleStream.of(sizes).average().orElseThrow();
    String message =
        "Hot spot around %s: %s came to %s over %s in %s, against %s for as many average units. Highest: %s. Its strongest cluster has a chance of %s or less.%s"
            .formatted(
                briefing.subject(rows, units[0]),
                size.text(),
                Briefing.number(total),
                Words.count(units.length, "unit"),
                period,
                Briefing.number(expected),
                IntStream.of(units)
                    .limit(MEMBERS_NAMED)
                    .mapToObj(
                        unit ->
                            briefing.name(rows.label(unit))
                                + " with "
                                + Briefing.number(sizes[unit]))
                    .collect(joining(", ")),
                Briefing.chance(IntStream.of(units).mapToDouble(unit -> p[unit]).min().orElse(1)),
                briefing.exposed(observed.weights(), rows::label, units));
    Detection ofLargest = Detection.of(rows, units[0], critical, total, expected, message);
    // A region's id must not be that of the alert about one of its units.
    return new Detection(
        "region of " + ofLargest.subject(), ofLargest.cell(), critical, total, expected, message);
  }
}
