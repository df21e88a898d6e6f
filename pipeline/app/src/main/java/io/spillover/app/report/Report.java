package io.spillover.app.report;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.BadRow;
import io.spillover.spatial.Fit;
import io.spillover.study.Words;
import io.spillover.study.alert.RuleReview;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.WarningSummary;
import io.spillover.study.spec.AlertRule;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes results in their order: writes the files, and tells the person what came of it. */
public final class Report implements AutoCloseable {
  private final ResultFiles files;
  private final Print print;
  private final Terminal terminal;
  private final LimitedMessages rejects;
  private final LimitedMessages failures;
  private final WarningSummary warnings = new WarningSummary();
  private final Map<String, FitReport> latest = new LinkedHashMap<>();
  private final Map<String, Map<Fit.Status, Integer>> outcomes = new LinkedHashMap<>();
  private final List<DetectedAlert> alerts = new ArrayList<>();
  private final List<String> reviews = new ArrayList<>();

  /** Which regression tables to print. */
  public enum Print {
    LAST,
    ALL,
    NONE
  }

  public Report(ResultFiles files, Print print, Terminal terminal) {
    this.files = files;
    this.print = print;
    this.terminal = terminal;
    rejects = LimitedMessages.ofRejects(terminal);
    failures = LimitedMessages.ofFailures(terminal);
  }

  public void accept(Result result) {
    files.write(result);
    alerts.addAll(result.alerts());
    result.failures().forEach(failures::add);
    Optional.ofNullable(result.warnings()).ifPresent(warnings::add);
    FitReport report = result.report();
    if (report != null) {
      outcomes
          .computeIfAbsent(report.model(), model -> new EnumMap<>(Fit.Status.class))
          .merge(report.fit().status(), 1, Integer::sum);
      latest.merge(
          report.model(), report, (old, next) -> isWaiting(next) && !isWaiting(old) ? old : next);
      if (print == Print.ALL) {
        terminal.print(RegressionTable.of(report));
      }
    }
  }

  public void reject(BadRow row) {
    files.write(row);
    rejects.add(row);
  }

  /** Looks back at how each alert rule behaved. To be called after the last result. */
  public void review(TableResolver tables) {
    Study study = tables.catalog().study();
    for (AlertRule rule : study.alerts().values()) {
      RuleReview review = new RuleReview(study, rule);
      alerts.stream().filter(alert -> alert.alert().equals(rule.name())).forEach(review::add);
      reviews.addAll(review.lines(tables));
    }
  }

  /** Puts the files in place, and returns whether nothing failed and nothing was rejected. */
  public boolean finish() {
    files.commit();
    if (print == Print.LAST) {
      latest.values().forEach(report -> terminal.print(RegressionTable.of(report)));
    }
    outcomes.forEach(
        (model, counts) ->
            terminal.print(
                model
                    + ": "
                    + counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + Words.of(count.getKey()))
                        .collect(joining(", "))));
    reviews.forEach(terminal::print);
    terminal.print("Results are in " + files.directory() + ".");
    warnings.lines().values().forEach(terminal::warn);
    failures.summarize();
    rejects.summarize();
    return failures.isEmpty() && rejects.isEmpty();
  }

  @Override
  public void close() {
    files.close();
  }

  private static boolean isWaiting(FitReport report) {
    return report.fit().status() == Fit.Status.WAITING;
  }
}
