package io.spillover.app.weights;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.console.TextTable;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import io.spillover.study.weights.Connectivity;
import io.spillover.study.weights.WeightsSummary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Says what each of a study's weights connects, and how far that varies over the periods. */
public final class WeightsReport {
  private static final int SHOWN = 8;

  private final Study study;
  private final WeightsSummary summary;

  private WeightsReport(Study study, WeightsSummary summary) {
    this.study = study;
    this.summary = summary;
  }

  public static void print(TableResolver resolver, Terminal terminal) {
    Study study = resolver.catalog().study();
    for (WeightsSummary summary :
        WeightsSummary.all(
            resolver,
            (weights, period) ->
                terminal.progress(
                    () -> "Checking " + weights.text() + ", " + study.frequency().label(period)))) {
      terminal.print(new WeightsReport(study, summary).render());
      List<String> problems = summary.problems();
      if (!problems.isEmpty()) {
        terminal.warn(
            "the weights "
                + summary.weights().text()
                + " fail in "
                + Words.count(problems.size(), "period")
                + ": "
                + problems.get(0));
      }
    }
  }

  /** The first few of some names. */
  static String abbreviated(Collection<String> names) {
    return names.stream().limit(SHOWN).collect(joining(", "))
        + (names.size() > SHOWN ? " and " + number(names.size() - SHOWN) + " more" : "");
  }

  private String render() {
    String title =
        "\nWeights " + summary.weights().text() + ", used by " + abbreviated(summary.users()) + ":";
    if (summary.periods().isEmpty()) {
      return title
          + (summary.problems().isEmpty()
              ? " no period has their records."
              : " they cannot be made.");
    }
    TextTable table = new TextTable("ll");
    if (study.frequency() != Frequency.ALL) {
      table.row(
          "periods",
          number(summary.periods().size())
              + ", "
              + label(summary.periods().firstKey())
              + " to "
              + label(summary.periods().lastKey()));
    }
    table
        .row("units", range(Connectivity::units))
        .row(
            "links",
            range(Connectivity::links)
                + "; a unit has "
                + number(over(Connectivity::fewest).getMin())
                + " to "
                + number(over(Connectivity::most).getMax()))
        .row("islands", islands())
        .row(
            "components",
            range(Connectivity::components)
                + (over(Connectivity::components).getMax() > 1
                    ? "; units in the largest: " + range(Connectivity::largest)
                    : ""))
        .row("symmetry", symmetry());
    summary.weights().dependencies().series().stream()
        .map(study::series)
        .flatMap(WeightsReport::convention)
        .forEach(note -> table.row("note", note));
    return title + "\n" + table.render();
  }

  /** Those that are islands for longest come first. */
  private String islands() {
    Map<String, Integer> periodsAlone = new TreeMap<>(Ids.ORDER);
    IdentityHashMap<Connectivity, Integer> repeats = new IdentityHashMap<>();
    summary.periods().values().forEach(one -> repeats.merge(one, 1, Integer::sum));
    repeats.forEach(
        (one, periods) ->
            one.islands().forEach(unit -> periodsAlone.merge(unit, periods, Integer::sum)));
    List<String> names =
        periodsAlone.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .map(
                island ->
                    island.getKey()
                        + (island.getValue() == summary.periods().size()
                            ? ""
                            : " (" + Words.count(island.getValue(), "period") + ")"))
            .toList();
    return names.isEmpty()
        ? "none"
        : range(one -> one.islands().size()) + ": " + abbreviated(names);
  }

  private String symmetry() {
    List<String> faults = new ArrayList<>();
    if (over(Connectivity::oneWay).getMax() > 0) {
      faults.add("links with none back: " + range(Connectivity::oneWay));
    }
    if (over(Connectivity::unequal).getMax() > 0) {
      faults.add("links with another weight back: " + range(Connectivity::unequal));
    }
    return faults.isEmpty() ? "symmetric" : "asymmetric; " + String.join("; ", faults);
  }

  /** A note on each default that changes the weights. */
  private static Stream<String> convention(Series series) {
    LinkSource links = series.columns().links();
    if (links instanceof LinkSource.Located located
        && located.rule() instanceof LinkSource.Nearest nearest
        && !nearest.allTies()) {
      return Stream.of(
          "in "
              + series.name()
              + ", a tie for the last place goes to the id that sorts first; 'ties: all' keeps"
              + " all");
    }
    if (links instanceof LinkSource.Listed listed
        && listed.format() == LinkSource.Format.GWT
        && !listed.binary()) {
      return Stream.of(
          "in "
              + series.name()
              + ", the third column is the weight; if it is a distance, as GeoDa writes, set"
              + " 'binary: true'");
    }
    return Stream.empty();
  }

  /** One value, or the least and the greatest, each with the first period that has it. */
  private String range(ToIntFunction<Connectivity> measure) {
    IntSummaryStatistics values = over(measure);
    return values.getMin() == values.getMax()
        ? number(values.getMin())
        : dated(measure, values.getMin()) + " to " + dated(measure, values.getMax());
  }

  private String dated(ToIntFunction<Connectivity> measure, int value) {
    return summary.periods().entrySet().stream()
        .filter(period -> measure.applyAsInt(period.getValue()) == value)
        .map(period -> number(value) + " (" + label(period.getKey()) + ")")
        .findFirst()
        .orElseThrow();
  }

  private IntSummaryStatistics over(ToIntFunction<Connectivity> measure) {
    return summary.periods().values().stream().mapToInt(measure).summaryStatistics();
  }

  private String label(int period) {
    return study.frequency().label(period);
  }

  private static String number(int count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
