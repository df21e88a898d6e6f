package io.spillover.app.files.draft;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.layouts.Layouts;
import io.spillover.app.files.layouts.Reading;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Words;
import io.spillover.study.series.Series;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A study that is drafted from tables and a map, and then checked against them. */
public final class StudyDraft {
  private static final int LISTED_COLUMNS = 60;
  private static final int MAX_NAME = 60;

  private final String name;
  private final DraftPlan plan;
  private final DraftCheck check;
  private final Optional<EarlyWarning> earlyWarning;

  private StudyDraft(String name, DraftPlan plan, Path file, Terminal terminal) {
    this.name = name;
    this.plan = plan;
    DraftText bare = new DraftText();
    writeData(bare, name, plan, Optional.empty(), series -> Optional.empty());
    check = new DraftCheck(bare.toString(), file, plan.active(), terminal);
    earlyWarning =
        plan.places().isEmpty()
            ? Optional.empty()
            : plan.active().stream()
                .filter(series -> series.isCount() && !series.keys().has("period"))
                .flatMap(
                    series ->
                        check
                            .of(series)
                            .map(
                                found ->
                                    new EarlyWarning(
                                        series, plan.period(), found.periods(plan.period())))
                            .stream())
                .filter(found -> !found.periods().isEmpty())
                .findFirst();
  }

  /**
   * Drafts a study.
   *
   * @param files tables, at most one map, and weights files; or folders of them
   * @param study where it is to be kept, which its paths start from
   */
  public static StudyDraft of(
      List<Path> files,
      @Nullable String entry,
      @Nullable String sheet,
      Path study,
      Terminal terminal) {
    DraftInput input = DraftInput.read(files, entry, sheet, terminal);
    MapDraft map = input.map();
    List<TableProfile> tables =
        input.tables().isEmpty() && map != null && input.weights().isEmpty()
            ? List.of(map.properties())
            : input.tables();
    List<Reading> readings =
        tables.stream().flatMap(table -> Layouts.read(table).stream()).toList();
    String stem =
        DraftPlan.stem(tables.isEmpty() ? files.get(0) : tables.get(0).files().get(0))
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    String name = stem.isEmpty() ? "study" : stem.substring(0, Math.min(MAX_NAME, stem.length()));
    Function<Frequency, StudyDraft> by =
        period ->
            new StudyDraft(
                name,
                new DraftPlan(input, readings, period, study.resolveSibling("")),
                study,
                terminal);
    StudyDraft monthly = by.apply(Frequency.MONTH);
    return monthly.earlyWarning.filter(EarlyWarning::needsWeeks).isPresent()
        ? by.apply(Frequency.WEEK)
        : monthly;
  }

  /** What was guessed, left out or found wrong, each with its remedy. */
  public List<String> doubts() {
    return Stream.of(
            plan.doubts().stream(),
            check.problems().stream(),
            earlyWarning.flatMap(EarlyWarning::doubt).stream())
        .flatMap(stream -> stream)
        .distinct()
        .toList();
  }

  /** For each series, what it takes from its files. */
  public List<String> summary() {
    return plan.active().stream()
        .flatMap(series -> finding(series).map(found -> series.name() + ": " + found).stream())
        .toList();
  }

  public boolean hasForecast() {
    return earlyWarning.isPresent();
  }

  public String text() {
    DraftText text = new DraftText();
    text.line("# Drafted by 'spillover init'. Check its guesses, then run 'spillover validate'.");
    doubts().forEach(doubt -> text.comment("# ", "Check: ", doubt + "."));
    writeData(text, name, plan, earlyWarning.flatMap(EarlyWarning::from), this::finding);
    earlyWarning.ifPresent(
        found -> {
          String forecast = "next_" + Words.of(plan.period());
          text.line("forecasts:");
          text.line(
              "  " + forecast + ": " + found.forecast(plan.links().keySet().iterator().next()));
          text.line("alerts:");
          text.line("  spike: " + found.rule(forecast));
        });
    suggestModel(text);
    return text.toString();
  }

  private Optional<String> finding(DraftSeries series) {
    return check
        .of(series)
        .map(
            found -> {
              Frequency frequency =
                  series.keys().has("period") ? series.match().reading().period() : plan.period();
              PeriodRange periods = found.periods(frequency);
              return "%s from %s, for %s%s"
                  .formatted(
                      Words.count(found.counts().current(), "record"),
                      Words.count(found.counts().read(), "row"),
                      Words.count(found.units().size(), "unit"),
                      periods.isEmpty()
                          ? ""
                          : ", "
                              + frequency.label(periods.first())
                              + " to "
                              + frequency.label(periods.last()));
            });
  }

  private static void writeData(
      DraftText text,
      String name,
      DraftPlan plan,
      Optional<String> from,
      Function<DraftSeries, Optional<String>> finding) {
    text.line("study: " + name);
    if (plan.period() != Frequency.ALL) {
      text.line("period: " + Words.of(plan.period()));
    }
    from.ifPresent(
        period ->
            text.line("from: " + period + "  # Earlier periods are history for the forecast."));
    plan.places().ifPresent(places -> text.line("places: " + places));
    if (!plan.recodings().isEmpty()) {
      text.line("recodings:");
      plan.recodings().forEach((recoding, keys) -> text.line("  " + recoding + ": " + keys));
    }
    text.line("series:");
    Reading last = null;
    for (DraftSeries series : plan.series()) {
      Reading reading = series.match().reading();
      if (!reading.equals(last)) {
        List<ColumnProfile> columns = reading.table().columns();
        text.comment(
            "  # ",
            "",
            "%s is read as %s. Its columns: %s%s"
                .formatted(
                    reading.table().name(),
                    reading.description(),
                    columns.stream()
                        .limit(LISTED_COLUMNS)
                        .map(column -> Words.shorten(column.name()))
                        .collect(joining(", ")),
                    columns.size() > LISTED_COLUMNS ? ", …" : "."));
        last = reading;
      }
      text.line((series.active() ? "  " : "  # ") + series.name() + ": " + series.keys());
      finding.apply(series).ifPresent(found -> text.line("    # " + found));
    }
    plan.links().forEach((links, keys) -> text.line("  " + links + ": " + keys));
  }

  /** As a comment, since only the user knows what is to explain what. */
  private void suggestModel(DraftText text) {
    List<DraftSeries> active = plan.active();
    if (active.size() < 2) {
      return;
    }
    DraftSeries response = active.get(0);
    List<String> terms =
        active.stream()
            .skip(1)
            .filter(
                series -> series.match().reading().shape() == response.match().reading().shape())
            .filter(series -> series.measure().kind() == Series.Kind.VALUE)
            .limit(3)
            .map(DraftSeries::name)
            .toList();
    if (!terms.isEmpty()) {
      FlowMap model =
          new FlowMap()
              .put("estimator", response.measure().kind() == Series.Kind.SUM ? "negbin" : "ols")
              .put("formula", response.name() + " ~ " + String.join(" + ", terms));
      plan.links().keySet().stream().limit(1).forEach(weights -> model.put("weights", weights));
      text.line("# models:");
      text.line("#   first: " + model);
    }
  }
}
