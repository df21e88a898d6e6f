package io.spillover.app.report;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.study.Frequency;
import io.spillover.study.Model;
import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.Words;
import io.spillover.study.job.Job;
import io.spillover.study.table.Archive;
import io.spillover.study.table.Catalog;
import io.spillover.study.table.DataWarnings;
import io.spillover.study.table.Table;
import java.util.List;
import java.util.Locale;

/** Says what a study's files hold and what would be computed from them, without computing it. */
public final class Outline {
  private final BatchTables tables;
  private final Archive archive;
  private final Study study;
  private final Terminal terminal;

  public Outline(BatchTables tables, Terminal terminal) {
    this.tables = tables;
    this.archive = tables.archive();
    this.study = archive.catalog().study();
    this.terminal = terminal;
  }

  public void print() {
    Catalog catalog = archive.catalog();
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
    terminal.print(series.render());
    TextTable work = new TextTable("lllrl").row("", "name", "", "ready", "waiting");
    DataWarnings warnings = new DataWarnings();
    for (Job job : Job.all(study)) {
      Span span = job.periods(study, catalog.published());
      span.periods().forEach(period -> job.audit(period, archive, warnings));
      if (job.usesUnits()) {
        addWork(work, job, span);
      }
    }
    if (Job.all(study).stream().anyMatch(Job::usesUnits)) {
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
    warnings.inspect(catalog).forEach(terminal::warn);
    warnings.takeStrays().forEach(terminal::warn);
  }

  private void addWork(TextTable work, Job job, Span span) {
    List<List<String>> waiting =
        span.periods()
            .peek(
                period ->
                    terminal.progress(() -> "Checking " + job.name() + ", " + job.label(period)))
            .mapToObj(period -> job.gather(period, archive).awaited().stream().limit(1).toList())
            .filter(awaited -> !awaited.isEmpty())
            .toList();
    Model model = job.kind().equals("model") ? study.models().get(job.name()) : null;
    work.row(
        job.kind(),
        job.name(),
        model == null ? "" : model.estimatorName(),
        Words.count(span.periods().count() - waiting.size(), "period"),
        waiting.isEmpty() ? "none" : waiting.size() + ", first for " + waiting.get(0).get(0));
  }

  private String coverage(Series series) {
    Span recorded = archive.catalog().recorded(series);
    if (series.columns().file() == null) {
      return "no file: fed by Kafka";
    }
    return archive.catalog().has(series, Table.EVERY_PERIOD)
            || (series.frequency() == Frequency.ALL && !recorded.isEmpty())
        ? "all"
        : describe(series.frequency(), recorded);
  }

  private static String describe(Frequency frequency, Span span) {
    return span.isEmpty()
        ? "no periods"
        : frequency.label(span.first()) + " to " + frequency.label(span.last());
  }
}
