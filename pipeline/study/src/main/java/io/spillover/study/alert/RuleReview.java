package io.spillover.study.alert;

import io.spillover.spatial.Rows;
import io.spillover.study.Cell;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.CountsForecaster;
import io.spillover.study.forecast.RecentCounts;
import io.spillover.study.forecast.ScoreJob;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Says how a rule behaved over a study's periods: how often it spoke, and which rises it missed.
 */
public final class RuleReview {
  private static final int MISSES_SHOWN = 5;

  /** A surge rule should catch a count of this many times the highest recent one. */
  private static final int SHARP = 5;

  /** A risk rule has warned of a period if it spoke in this many, that one included. */
  private static final int NOTICE = 3;

  private final Study study;
  private final AlertRule rule;
  private final Briefing briefing;
  private final Set<Raised> raised = new HashSet<>();
  private final Set<String> failedPeriods = new HashSet<>();
  private int alerts;
  private int critical;

  private record Raised(String period, Cell cell) {}

  private record Miss(double rise, String words) {}

  /** Tells a rise from a count and the highest recent one. */
  @FunctionalInterface
  private interface Rise {
    boolean test(double count, double highest);
  }

  public RuleReview(Study study, AlertRule rule) {
    this.study = study;
    this.rule = rule;
    briefing = new Briefing(study);
  }

  /** Takes one of the rule's alerts. */
  public void add(DetectedAlert alert) {
    if (alert.severity().equals("error")) {
      failedPeriods.add(alert.period());
    } else {
      raised.add(new Raised(alert.period(), alert.cell()));
      alerts++;
      critical += alert.severity().equals("critical") ? 1 : 0;
    }
  }

  /** The review, once all alerts are added. */
  public List<String> lines(TableResolver tables) {
    if (rule.test() instanceof AlertRule.Surge surge) {
      return withMisses(
          tables,
          surge.forecast(),
          (count, highest) -> count >= surge.minCount() && count >= SHARP * Math.max(1, highest),
          1,
          "to %s or more, and to %s times the highest of the %s before"
              .formatted(
                  Briefing.number(Math.max(SHARP, surge.minCount())),
                  SHARP,
                  Words.count(RecentCounts.PERIODS, briefing.period())));
    }
    if (rule.test() instanceof AlertRule.Risk risk
        && risk.forecast() instanceof ForecastSpec.Counts counts) {
      return withMisses(
          tables,
          counts,
          (count, highest) -> count >= risk.threshold() && highest < risk.threshold(),
          NOTICE,
          "to %s or more after %s below that, by an alert for that %s or the %s before"
              .formatted(
                  Briefing.number(risk.threshold()),
                  Words.count(RecentCounts.PERIODS, briefing.period()),
                  briefing.period(),
                  NOTICE - 1));
    }
    return List.of(rate(tables.catalog().published().periods().count()));
  }

  private List<String> withMisses(
      TableResolver tables, ForecastSpec.Counts forecast, Rise rise, int notice, String defined) {
    CountsForecaster forecaster = new CountsForecaster(forecast, study.frequency());
    // Scores read all that is needed here: a period's counts, and what was known before it.
    ScoreJob job = new ScoreJob(study, forecast, forecaster);
    Quantity outcome = forecast.outcome();
    List<Miss> misses = new ArrayList<>();
    int tested = 0;
    int rises = 0;
    for (int period : tables.catalog().published().periods().toArray()) {
      Inputs inputs = job.gather(period, tables);
      Evaluator evaluator = new Evaluator(study, inputs);
      if (failedPeriods.contains(job.label(period))
          || !inputs.isComplete(period - 1)
          || !forecaster.canForecast(evaluator, period - 1)) {
        continue;
      }
      tested++;
      Rows rows = evaluator.rows(outcome.shape(), period - 1);
      double[] counts = evaluator.history(outcome, PeriodRange.of(period), rows)[0];
      RecentCounts recent = new RecentCounts(evaluator, outcome, period - 1, rows);
      for (int row = 0; row < counts.length; row++) {
        if (counts[row] > 0 && rise.test(counts[row], recent.highest(row))) {
          rises++;
          if (!wasRaised(Detector.cell(rows, row), period, notice)) {
            misses.add(
                new Miss(
                    counts[row] - recent.highest(row),
                    "%s: %s in %s, after %s"
                        .formatted(
                            briefing.subject(rows, row),
                            Briefing.number(counts[row]),
                            job.label(period),
                            briefing.recent(recent, row))));
          }
        }
      }
    }
    List<String> lines = new ArrayList<>(List.of(rate(tested)));
    if (rises > 0) {
      lines.add(
          "  It caught %s %s.%s"
              .formatted(
                  Words.part(rises - misses.size(), rises, "rise"),
                  defined,
                  misses.isEmpty() ? "" : " The largest that it missed:"));
    }
    misses.stream()
        .sorted(Comparator.comparingDouble(miss -> -miss.rise()))
        .limit(MISSES_SHOWN)
        .forEach(miss -> lines.add("    " + miss.words()));
    return lines;
  }

  private boolean wasRaised(Cell cell, int period, int notice) {
    return IntStream.range(0, notice)
        .anyMatch(
            back -> raised.contains(new Raised(study.frequency().label(period - back), cell)));
  }

  private String rate(long periods) {
    String name = "Alert rule '" + rule.name() + "': ";
    if (periods == 0 && alerts == 0) {
      return name + "no period could be tested.";
    }
    return String.format(
        Locale.ROOT,
        "%s%s in %s (%.2f a period), %,d critical.",
        name,
        Words.count(alerts, "alert"),
        Words.count(periods, "period"),
        (double) alerts / Math.max(1, periods),
        critical);
  }
}
