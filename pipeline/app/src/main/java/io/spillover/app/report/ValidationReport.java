package io.spillover.app.report;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.job.AuditJob;
import io.spillover.study.job.DerivedJob;
import io.spillover.study.job.Job;
import io.spillover.study.job.ModelJob;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.WarningSummary;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Says what a study's files hold and what would be computed from them, without computing it. */
public final class ValidationReport {
  private final BatchTables tables;
  private final TableResolver resolver;
  private final Study study;
  private final Terminal terminal;

  public ValidationReport(BatchTables tables, Terminal terminal) {
    this.tables = tables;
    this.resolver = tables.resolver();
    this.study = resolver.catalog().study();
    this.terminal = terminal;
  }

  public void print() {
    TableCatalog catalog = resolver.catalog();
    String periods =
        study.frequency() == Frequency.ALL
            ? "one cross-section"
            : "by "
                + Words.of(study.frequency())
                + ", "
                + describe(study.frequency(), catalog.published());
    terminal.print(
        "Study "
            + study.name()
            + ": "
            + periods
            + "; records name "
            + Words.count(catalog.namedUnits().size(), "unit")
            + ".\n");
    TextTable series = new TextTable("lllrl").row("series", "shape", "kind", "records", "periods");
    for (Series one : study.series().values()) {
      series.row(
          one.name(),
          Words.of(one.shape()),
          Words.of(one.kind()),
          String.format(Locale.ROOT, "%,d", tables.records(one)),
          coverage(one));
    }
    terminal.print(series.render() + "\n\n" + RowAccount.of(tables).stripTrailing());
    TextTable work = new TextTable("lllrl").row("", "name", "", "ready", "waiting");
    WarningSummary warnings = new WarningSummary();
    for (Job job : Jobs.of(study)) {
      PeriodRange span = job.periods(study, catalog.published());
      if (job instanceof AuditJob) {
        span.periods()
            .forEach(
                period ->
                    Optional.ofNullable(job.run(job.gather(period, resolver)).warnings())
                        .ifPresent(warnings::add));
      } else if (job.usesUnits()) {
        addWork(work, job, span, warnings);
      }
    }
    if (Jobs.of(study).stream().anyMatch(DerivedJob.class::isInstance)) {
      terminal.print("\n" + work.render());
    }
    UnmatchedIds.print(tables, terminal);
    study
        .models()
        .values()
        .forEach(
            model ->
                model
                    .notes()
                    .forEach(note -> terminal.note("note: model '" + model.name() + "': " + note)));
    warnings.lines().values().forEach(terminal::warn);
  }

  private void addWork(TextTable work, Job job, PeriodRange span, WarningSummary warnings) {
    List<String> waiting = new ArrayList<>();
    for (int period : span.periods().toArray()) {
      terminal.progress(() -> "Checking " + job.name() + ", " + job.label(period));
      Inputs inputs = job.gather(period, resolver);
      if (!inputs.awaited().isEmpty()
          && !(job instanceof DerivedJob derived && derived.hasEnough(inputs))) {
        waiting.add(inputs.awaited().get(0));
      } else if (job instanceof ModelJob fitting) {
        warnings.add(fitting.check(inputs));
      }
    }
    ModelSpec model = job.kind().equals("model") ? study.models().get(job.name()) : null;
    work.row(
        job.kind(),
        job.name(),
        model == null ? "" : model.estimatorName(),
        Words.count(span.periods().count() - waiting.size(), "period"),
        waiting.isEmpty() ? "none" : waiting.size() + ", first for " + waiting.get(0));
  }

  private String coverage(Series series) {
    PeriodRange recorded = resolver.catalog().recorded(series);
    if (series.columns().file() == null) {
      return series.topic() == null ? "no file: fed by Kafka" : "from " + series.topic().name();
    }
    return resolver.catalog().has(series, Table.EVERY_PERIOD)
            || (series.frequency() == Frequency.ALL && !recorded.isEmpty())
        ? "all"
        : describe(series.frequency(), recorded);
  }

  private static String describe(Frequency frequency, PeriodRange span) {
    return span.isEmpty()
        ? "no periods"
        : frequency.label(span.first()) + " to " + frequency.label(span.last());
  }
}
