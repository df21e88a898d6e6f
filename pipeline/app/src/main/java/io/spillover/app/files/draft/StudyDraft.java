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

/** A study that is drafted from tables, a topic and a map, and then checked against them. */
public final class StudyDraft {
  private static final int LISTED_COLUMNS = 60;
  private static final int MAX_NAME = 60;

  private final String name;
  private final DraftPlan plan;
  private final Optional<TopicFeed> feed;
  private final DraftCheck check;
  private final Optional<EarlyWarning> earlyWarning;

  private StudyDraft(
      String name, DraftPlan plan, Optional<TopicFeed> feed, Path file, Terminal terminal) {
    this.name = name;
    this.plan = plan;
    this.feed = feed;
    DraftText bare = new DraftText();
    writeSettings(bare, Optional.empty());
    plan.active().forEach(series -> bare.line("  " + series.name() + ": " + series.keys()));
    writeLinks(bare);
    check = new DraftCheck(bare.toString(), file, plan.active(), terminal);
    earlyWarning =
        plan.active().stream()
            .filter(
                series ->
                    plan.places().isPresent() && series.isCount() && !series.keys().has("period"))
            .flatMap(
                series ->
                    check
                        .of(series)
                        .map(
                            found ->
                                new EarlyWarning(
                                    series,
                                    plan.period(),
                                    found.periods(plan.period()),
                                    feedOf(series).isPresent()))
                        .stream())
            .filter(found -> !found.periods().isEmpty())
            .findFirst();
  }

  /**
   * Drafts a study.
   *
   * @param named tables, at most one map, and weights files; or folders of them
   * @param study where it is to be kept, which its paths start from
   */
  public static StudyDraft of(
      List<Path> named,
      Optional<TopicFeed> feed,
      @Nullable String entry,
      @Nullable String sheet,
      Path study,
      Terminal terminal) {
    List<Path> files = Stream.concat(feed.map(TopicFeed::sample).stream(), named.stream()).toList();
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
                feed,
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
        .map(this::named)
        .distinct()
        .toList();
  }

  /** For each series, what it takes from its files. */
  public List<String> summary() {
    return plan.active().stream()
        .flatMap(series -> finding(series).map(found -> series.name() + ": " + found).stream())
        .toList();
  }

  /** Whether {@code demo} would show a map with a forecast. */
  public boolean suitsDemo() {
    return earlyWarning.isPresent() && feed.isEmpty();
  }

  public String text() {
    DraftText text = new DraftText();
    text.line("# Drafted by 'spillover init'. Check its guesses, then run 'spillover validate'.");
    doubts().forEach(doubt -> text.comment("# ", "Check: ", doubt + "."));
    writeSettings(text, earlyWarning.flatMap(EarlyWarning::from));
    writeSeries(text);
    writeLinks(text);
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

  private Optional<TopicFeed> feedOf(DraftSeries series) {
    return feed.filter(topic -> topic.feeds(series));
  }

  private String named(String text) {
    return feed.map(topic -> topic.named(text)).orElse(text);
  }

  /** Writes all up to the first series. */
  private void writeSettings(DraftText text, Optional<String> from) {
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
  }

  private void writeSeries(DraftText text) {
    Reading last = null;
    for (DraftSeries series : plan.series()) {
      Reading reading = series.match().reading();
      if (!reading.equals(last)) {
        text.comment("  # ", "", named(describe(reading)));
        last = reading;
      }
      FlowMap keys =
          feedOf(series).map(topic -> topic.keys(series.keys(), plan)).orElse(series.keys());
      text.line((series.active() ? "  " : "  # ") + series.name() + ": " + keys);
      finding(series).ifPresent(found -> text.line("    # " + found));
    }
  }

  private void writeLinks(DraftText text) {
    plan.links().forEach((links, keys) -> text.line("  " + links + ": " + keys));
  }

  private static String describe(Reading reading) {
    List<ColumnProfile> columns = reading.table().columns();
    return "%s is read as %s. Its columns: %s%s"
        .formatted(
            reading.table().name(),
            reading.description(),
            columns.stream()
                .limit(LISTED_COLUMNS)
                .map(column -> Words.shorten(column.name()))
                .collect(joining(", ")),
            columns.size() > LISTED_COLUMNS ? ", …" : ".");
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
