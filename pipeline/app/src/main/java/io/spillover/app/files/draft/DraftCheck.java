package io.spillover.app.files.draft;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.app.files.series.BadRow;
import io.spillover.app.files.series.RowCounts;
import io.spillover.app.files.series.SeriesFile;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.places.StudyPlaces;
import io.spillover.study.Frequency;
import io.spillover.study.Ids;
import io.spillover.study.PeriodRange;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a draft's series give when their files are read as {@code fit} reads them. */
final class DraftCheck {
  /** Two tables are taken not to match if they share less than this part of the smaller's units. */
  private static final double SHARED = 0.8;

  private static final String WARNING = "warning: ";

  /** The rows that a series uses, its units, and the times of its records. */
  record Finding(RowCounts counts, Set<String> units, LongSummaryStatistics times) {
    PeriodRange periods(Frequency frequency) {
      return times.getCount() == 0
          ? PeriodRange.EMPTY
          : new PeriodRange(frequency.periodOf(times.getMin()), frequency.periodOf(times.getMax()));
    }
  }

  private final Map<String, Finding> findings = new LinkedHashMap<>();

  /** By their text without the series' name, since the series of one table share their faults. */
  private final Map<String, String> problems = new LinkedHashMap<>();

  private final Path file;
  private final Terminal terminal;

  /** Reads the named series of a study's text, which is to be kept as {@code file}. */
  DraftCheck(String text, Path file, List<DraftSeries> series, Terminal terminal) {
    this.file = file;
    this.terminal = terminal;
    noting(
        "",
        quiet -> {
          Study study = StudyPlaces.read(StudyReader.read(new StringReader(text), file), quiet);
          for (DraftSeries one : series) {
            noting(
                one.name(),
                inner -> read(study, requireNonNull(study.series().get(one.name())), inner));
          }
          if (study.placeSource() == null) {
            compareUnits(series);
          } else {
            compareWithPlaces(series, Set.copyOf(requireNonNull(study.places()).ids()));
          }
        });
  }

  Optional<Finding> of(DraftSeries series) {
    return Optional.ofNullable(findings.get(series.name()));
  }

  List<String> problems() {
    return List.copyOf(problems.values());
  }

  /** Runs some work, and takes its warnings and its error for problems of a series. */
  private void noting(String series, Consumer<Terminal> work) {
    StringWriter said = new StringWriter();
    try {
      work.accept(new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(said)));
    } catch (UserError e) {
      note(series, "the draft does not run yet: " + e.getMessage());
    }
    said.toString()
        .lines()
        .filter(line -> line.startsWith(WARNING))
        .forEach(line -> note(series, line.substring(WARNING.length())));
  }

  private void note(String series, String problem) {
    // The lines of the study will move.
    String text = problem.replaceAll(Pattern.quote(file.toString()) + ":\\d+: ", "");
    problems.putIfAbsent(
        series.isEmpty()
            ? text
            : text.replace("'" + series + "'", "").replace("series." + series, ""),
        text);
  }

  private void read(Study study, Series series, Terminal quiet) {
    terminal.progress(() -> "Checking " + series.name());
    List<BadRow> first = new ArrayList<>();
    Consumer<BadRow> keepFirst =
        row -> {
          if (first.isEmpty()) {
            first.add(row);
          }
        };
    try (SeriesFile read = SeriesFile.read(study, SeriesSource.of(series), keepFirst, quiet)) {
      Finding finding =
          new Finding(read.counts(), new TreeSet<>(Ids.ORDER), new LongSummaryStatistics());
      for (int period : read.current().periods()) {
        read.current()
            .forEach(
                period,
                entry -> {
                  Stream.of(entry.cell().source(), entry.cell().target())
                      .filter(id -> !id.isEmpty())
                      .forEach(finding.units::add);
                  if (series.dated() && period != Table.EVERY_PERIOD) {
                    finding.times.accept(entry.time());
                  }
                });
      }
      findings.put(series.name(), finding);
      for (BadRow row : first) {
        note(
            series.name(),
            "series '%s' rejects %s, as at %s: %s"
                .formatted(
                    series.name(),
                    Words.part(finding.counts.rejected(), finding.counts.read(), "row"),
                    row.origin(),
                    row.rejection().reason()));
      }
    }
  }

  /** The units that the series of each table name, in the order of the tables. */
  private Map<TableProfile, Set<String>> unitsByTable(List<DraftSeries> series) {
    Map<TableProfile, Set<String>> units = new LinkedHashMap<>();
    for (DraftSeries one : series) {
      of(one)
          .ifPresent(
              finding ->
                  units
                      .computeIfAbsent(
                          one.match().reading().table(), unused -> new TreeSet<>(Ids.ORDER))
                      .addAll(finding.units));
    }
    return units;
  }

  private void compareUnits(List<DraftSeries> series) {
    Map<TableProfile, Set<String>> units = unitsByTable(series);
    units.entrySet().stream()
        .max(Comparator.comparingInt(table -> table.getValue().size()))
        .ifPresent(
            largest ->
                units.forEach(
                    (table, ids) ->
                        noteUnknown(
                            table, ids, largest.getValue(), largest.getKey().name(), SHARED)));
  }

  private void compareWithPlaces(List<DraftSeries> series, Set<String> places) {
    unitsByTable(series).forEach((table, ids) -> noteUnknown(table, ids, places, "the places", 1));
  }

  private void noteUnknown(
      TableProfile table, Set<String> ids, Set<String> known, String among, double enough) {
    List<String> unknown = ids.stream().filter(id -> !known.contains(id)).toList();
    if (ids.size() - unknown.size() < enough * ids.size()) {
      note(
          "",
          "%s of %s are not in %s: %s; if they are written in another way there, add a recoding"
              .formatted(
                  Words.part(unknown.size(), ids.size(), "unit"),
                  table.name(),
                  among,
                  Words.few(unknown, Words::quote)));
    }
  }
}
