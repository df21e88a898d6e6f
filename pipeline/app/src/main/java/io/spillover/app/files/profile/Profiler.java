package io.spillover.app.files.profile;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.app.files.series.PeriodHeader;
import io.spillover.app.files.series.WideRows;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.Series;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads files through once, with the readers that a series would use, to profile them. */
public final class Profiler {
  private static final int LINES_BELOW_HEADER = 20;
  private static final Pattern NESTED =
      Pattern.compile("(?is).*\\.((nd)?jsonl?|avro|parquet)(\\.gz)?");
  private static final int SAMPLED_CELLS = 1_000_000;
  private static final int LEVELS_IN_ALL_COLUMNS = 500_000;

  /** How a table is opened, once its header has been seen. */
  private record Opening(FlowMap keys, boolean wide) {}

  private Profiler() {}

  /**
   * Profiles files that have one header.
   *
   * @param given the keys {@code entry} and {@code sheet}, where the user has named them
   */
  public static TableProfile profile(List<Path> files, FlowMap given, Terminal terminal) {
    Opening opening = opening(files.get(0), given);
    Map<Integer, ColumnProfile> columns = new LinkedHashMap<>();
    List<Frequency> periods = new ArrayList<>();
    long count = 0;
    int sampled = 0;
    for (Path file : files) {
      try (Rows rows = open(file, opening)) {
        List<String> header = rows.header();
        for (int k = 0; k < header.size(); k++) {
          ParsedTime period = opening.wide ? PeriodHeader.parse(header.get(k)) : null;
          if (period != null) {
            periods.add(period.precision());
          } else if (!header.get(k).isEmpty()) {
            columns.putIfAbsent(
                k,
                new ColumnProfile(
                    header.get(k),
                    !rows.labels(k).isEmpty(),
                    NESTED.matcher(file.toString()).matches(),
                    Math.max(100, LEVELS_IN_ALL_COLUMNS / header.size())));
          }
        }
        int limit = sampled + SAMPLED_CELLS / Math.max(1, columns.size()) / files.size();
        for (Rows.Row row = rows.next(); row != null; row = rows.next()) {
          boolean kept = sampled < limit;
          List<String> cells = row.cells();
          columns.forEach((k, column) -> column.add(k < cells.size() ? cells.get(k) : "", kept));
          sampled += kept ? 1 : 0;
          long read = ++count;
          if (read % 4096 == 0) {
            terminal.progress(() -> "Reading " + rows.name() + ": " + Words.count(read, "row"));
          }
        }
      }
    }
    return new TableProfile(
        files,
        opening.keys,
        List.copyOf(columns.values()),
        periods.stream().min(Comparator.naturalOrder()).orElse(null),
        count,
        sampled);
  }

  private static Opening opening(Path file, FlowMap given) {
    FlowMap keys = new FlowMap().putAll(given);
    try (TableFile table = findTable(file, keys)) {
      List<String> header = table.header();
      if (header.contains("CAMEO Code") && header.contains("Event ID")) {
        // ICEWS writes quotation marks in names without quoting the cell.
        keys.put("quote", "none");
      }
      long periods = header.stream().filter(name -> PeriodHeader.parse(name) != null).count();
      long numbers = header.stream().filter(name -> !Double.isNaN(Words.number(name))).count();
      String line = String.join(",", header);
      boolean wide =
          line.matches("(?is).*\\\\TIME.*")
              || (periods > 1 && numbers <= periods)
              || (periods == 1 && header.contains("Country Code"));
      Rows.Row first = table.next();
      if (!wide && first != null) {
        nameColumns(file, header, numbers > 1 && numbers > periods, first, keys);
      }
      return new Opening(keys, wide);
    }
  }

  /** The World Bank's archives have tables of metadata beside the one of indicators. */
  private static TableFile findTable(Path file, FlowMap keys) {
    try {
      return table(file, keys);
    } catch (UserError ambiguous) {
      for (String entry : List.of("API_*.csv", "*_Data.csv", "WDICSV.csv")) {
        FlowMap more = new FlowMap().put("entry", entry).putAll(keys);
        try {
          TableFile table = table(file, more);
          keys.putAll(more);
          return table;
        } catch (UserError notThatEither) {
          ambiguous.addSuppressed(notThatEither);
        }
      }
      throw ambiguous;
    }
  }

  /**
   * Names the columns anew if some that hold data have no name, or one that is used twice.
   *
   * @param headless whether the first row is one of data
   */
  private static void nameColumns(
      Path file, List<String> header, boolean headless, Rows.Row first, FlowMap keys) {
    List<String> names = new ArrayList<>();
    Set<String> used = new HashSet<>();
    boolean renamed = headless;
    for (int k = 0; k < header.size(); k++) {
      String name = header.get(k);
      boolean usable = !headless && !name.isEmpty() && used.add(name);
      names.add(usable ? name : "column" + (k + 1));
      renamed |=
          !usable
              && (!name.isEmpty() || (k < first.cells().size() && !first.cells().get(k).isEmpty()));
    }
    if (renamed) {
      if (!headless) {
        keys.put("header", String.valueOf(headerLine(file, keys, header, first)));
      }
      keys.putList("columns", names);
    }
  }

  /** Empty lines, or a row of tags, may lie between a header and the first row. */
  private static long headerLine(Path file, FlowMap keys, List<String> header, Rows.Row first) {
    for (long line = first.line() - 1;
        line > Math.max(1, first.line() - LINES_BELOW_HEADER);
        line--) {
      try (TableFile table =
          table(file, new FlowMap().putAll(keys).put("header", String.valueOf(line)))) {
        if (table.header().equals(header)) {
          return line;
        }
      }
    }
    return 1;
  }

  private static TableFile table(Path file, FlowMap keys) {
    return new TableFile(file, series(file, keys).columns().layout().format(), List.of(), "FILE");
  }

  private static Rows open(Path file, Opening opening) {
    return opening.wide
        ? WideRows.open(
            file,
            series(
                file,
                new FlowMap().putAll(opening.keys).put("wide", "true").put("vague_dates", "place")))
        : table(file, opening.keys);
  }

  /** A series with some keys. Its unit is a column that no file has, so it picks out no header. */
  private static Series series(Path file, FlowMap keys) {
    FlowMap series =
        new FlowMap()
            .put("shape", "unit")
            .put("kind", "sum")
            .put("unit", "?")
            .put("file", file.toString());
    String study = "study: draft\nperiod: day\nseries: {x: " + series.putAll(keys) + "}";
    return requireNonNull(
        StudyReader.read(new StringReader(study), Path.of("draft")).series().get("x"));
  }
}
