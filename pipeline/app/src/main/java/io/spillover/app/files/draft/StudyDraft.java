package io.spillover.app.files.draft;

import static java.util.stream.Collectors.joining;

import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.files.formats.TableFile;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Drafts a study from a file's header and first rows. */
public final class StudyDraft {
  private static final int SAMPLED_CELLS = 500_000;
  private static final int ACTIVE_SERIES = 8;
  private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{N}_./][\\p{L}\\p{N}_./-]*");

  private final Map<String, String> keys = new LinkedHashMap<>();
  private final StringBuilder text = new StringBuilder();
  private final Set<String> names = new HashSet<>();
  private final List<ColumnProfile> columns;
  private final ColumnRoles roles;
  private final Dialect dialect;
  private final int rows;

  private StudyDraft(TableFile table) {
    List<String> header = table.header();
    List<List<String>> sample = new ArrayList<>();
    for (Rows.Row row = table.next();
        row != null && sample.size() * header.size() < SAMPLED_CELLS;
        row = table.next()) {
      sample.add(row.cells());
    }
    rows = sample.size();
    dialect = table.dialect();
    columns =
        IntStream.range(0, header.size())
            .filter(
                column ->
                    !header.get(column).isEmpty()
                        && Collections.frequency(header, header.get(column)) == 1)
            .mapToObj(
                column ->
                    new ColumnProfile(
                        header.get(column),
                        sample.stream()
                            .map(cells -> column < cells.size() ? cells.get(column) : "")
                            .toList()))
            .toList();
    roles = new ColumnRoles(columns);
    if (roles.cell().isEmpty()) {
      throw new UserError(
          table.name() + " has no column that could name units; give a table with a header row");
    }
  }

  /** The text of a study that is to be kept in {@code folder}. */
  public static String of(Path file, FileFormat format, Path folder) {
    try (TableFile table = new TableFile(file, format, List.of(), "FILE")) {
      Path path = file.toAbsolutePath().normalize();
      Path home = folder.toAbsolutePath().normalize();
      StudyDraft draft = new StudyDraft(table);
      draft.keys.put(
          "file",
          quoted(
              (file.isAbsolute() && !path.startsWith(home) ? path : home.relativize(path))
                  .toString()));
      Optional.ofNullable(format.entry())
          .ifPresent(entry -> draft.keys.put("entry", quoted(entry)));
      Optional.ofNullable(format.sheet())
          .ifPresent(sheet -> draft.keys.put("sheet", quoted(sheet)));
      return draft.write(String.valueOf(file.getFileName()));
    }
  }

  private String write(String fileName) {
    String study =
        fileName
            .replaceFirst("(\\.[A-Za-z]+)+$", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    line(
        "# Drafted from "
            + Words.count(rows, "row")
            + " of the file. Check the guesses, then run 'spillover validate'.");
    line(
        "# Columns: "
            + columns.stream().map(column -> Words.shorten(column.name())).collect(joining(", ")));
    line(
        "study: " + (study.isEmpty() ? "study" : study.substring(0, Math.min(60, study.length()))));
    boolean spells = !roles.end().isEmpty();
    if (!roles.time().isEmpty()) {
      line("period: " + Words.of(spells ? Frequency.YEAR : period()));
    }
    boolean dyadic = roles.cell().size() == 2;
    keys.put(dyadic ? "source" : "unit", quoted(roles.cell().get(0).name()));
    if (dyadic) {
      keys.put("target", quoted(roles.cell().get(1).name()));
    }
    name(spells ? "start" : "time", roles.time());
    name("end", roles.end());
    name("id", roles.id().stream().toList());
    if (roles.time().stream().anyMatch(ColumnProfile::hasAmbiguousDates)) {
      line(
          "# The dates could be read two ways: add 'dates: day-first' or 'dates: month-first' to"
              + " each series.");
    }
    line("series:");
    List<String> series = writeSeries(dyadic ? "directed" : "unit", spells);
    if (series.size() > 1) {
      line("# models:");
      line("#   first:");
      line("#     estimator: ols");
      line(
          "#     formula: "
              + series.get(0)
              + " ~ "
              + series.stream().skip(1).limit(3).collect(joining(" + ")));
    }
    return text.toString();
  }

  /** Returns the names of those that are not commented out. */
  private List<String> writeSeries(String shape, boolean spells) {
    boolean summed = spells || roles.id().isPresent() || repeatsCells();
    List<String> active = new ArrayList<>();
    if (summed || roles.values().isEmpty()) {
      active.add(unusedName(spells ? "spells" : "events"));
      line("  # The number of rows for each cell and period.");
      line("  " + entry(active.get(0), shape, "sum", ""));
    }
    for (ColumnProfile column : roles.values()) {
      String name = unusedName(column.key());
      boolean shown = active.size() < ACTIVE_SERIES;
      if (shown) {
        active.add(name);
      }
      if (column.hasAmbiguousNumbers(dialect)) {
        line("  # These numbers could be read two ways: add 'decimal: point' or 'decimal: comma'.");
      }
      if (column.has("-9")) {
        line("  # If -9 means unknown here, add 'missing: [-9]'.");
      }
      line(
          (shown ? "  " : "  # ")
              + entry(name, shape, summed ? "sum" : "value", ", value: " + quoted(column.name())));
    }
    return active;
  }

  private String entry(String name, String shape, String kind, String more) {
    return "%s: {shape: %s, kind: %s, %s%s}"
        .formatted(
            name,
            shape,
            kind,
            keys.entrySet().stream()
                .map(key -> key.getKey() + ": " + key.getValue())
                .collect(joining(", ")),
            more);
  }

  /** Days are gathered by month, which suits most event data. */
  private Frequency period() {
    Frequency written =
        roles.time().size() > 1
            ? Frequency.MONTH
            : roles.time().get(0).precision().orElse(Frequency.YEAR);
    boolean unknownMonths =
        roles.time().size() > 1 && (roles.time().get(1).has("-9") || roles.time().get(1).has("0"));
    return unknownMonths ? Frequency.YEAR : written == Frequency.DAY ? Frequency.MONTH : written;
  }

  private boolean repeatsCells() {
    List<ColumnProfile> key = Stream.concat(roles.cell().stream(), roles.time().stream()).toList();
    return IntStream.range(0, rows)
            .mapToObj(row -> key.stream().map(column -> column.cell(row)).toList())
            .distinct()
            .count()
        < rows;
  }

  private void name(String key, List<ColumnProfile> named) {
    String list = named.stream().map(column -> quoted(column.name())).collect(joining(", "));
    if (!named.isEmpty()) {
      keys.put(key, named.size() == 1 ? list : "[" + list + "]");
    }
  }

  /** A name that an expression can use. */
  private String unusedName(String preferred) {
    String name = preferred.matches("\\p{L}.*") ? preferred : "x" + preferred;
    String base = name.substring(0, Math.min(60, name.length()));
    name = base;
    for (int copy = 2; !names.add(name); copy++) {
      name = base + "_" + copy;
    }
    return name;
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private static String quoted(String scalar) {
    return BARE.matcher(scalar).matches()
        ? scalar
        : "'" + scalar.replaceAll("[\\s\\p{Cc}]+", " ").replace("'", "''") + "'";
  }
}
