package io.spillover.app.files.draft;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.FileSet;
import io.spillover.app.files.TextInput;
import io.spillover.app.files.layouts.Layouts;
import io.spillover.app.files.layouts.Reading;
import io.spillover.app.files.profile.ColumnProfile;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.app.files.profile.Profiler;
import io.spillover.app.files.profile.TableProfile;
import io.spillover.app.maps.MapFile;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.LinkSource;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that a study is drafted from, by what they are.
 *
 * @param weights files of links, such as GAL files
 */
record DraftInput(List<TableProfile> tables, @Nullable MapDraft map, List<Path> weights) {
  private static final Pattern SHAPEFILE_PART =
      Pattern.compile("(?i)(.*)\\.(dbf|shx|prj|cpg|sbn|sbx|qix|qmd|shp\\.xml)");

  /** {@code entry} and {@code sheet} are those of the tables, or of the map if it comes alone. */
  static DraftInput read(
      List<Path> named, @Nullable String entry, @Nullable String sheet, Terminal terminal) {
    FlowMap given = new FlowMap();
    Optional.ofNullable(entry).ifPresent(name -> given.put("entry", name));
    Optional.ofNullable(sheet).ifPresent(name -> given.put("sheet", name));
    List<Path> files = expand(named);
    List<TableProfile> tables = new ArrayList<>();
    List<Path> weights = new ArrayList<>();
    MapDraft map = null;
    for (Path file : files) {
      if (LinkSource.Format.ofName(file.toString()).isPresent()) {
        weights.add(file);
      } else if (!isMap(file, FileFormat.ofTable(entry, null))) {
        tables.add(Profiler.profile(List.of(file), given, terminal));
      } else if (map == null) {
        map =
            new MapDraft(
                file, files.size() == 1 ? FileFormat.ofTable(entry, sheet) : FileFormat.DETECTED);
      } else {
        throw new UserError(
            map.properties().name()
                + " and "
                + file.getFileName()
                + " are both maps; give the one whose areas are to be the units");
      }
    }
    return new DraftInput(joined(tables, given, terminal), map, weights);
  }

  /** The files of folders and patterns, without those that belong to a shapefile. */
  private static List<Path> expand(List<Path> named) {
    List<Path> files = new ArrayList<>();
    for (Path path : named) {
      List<Path> found = FileSet.find(path);
      if (found.isEmpty()) {
        throw new UserError(
            "FILE: there is no file in " + path + "; correct the folder or the pattern");
      }
      files.addAll(found);
    }
    return files.stream()
        .distinct()
        .filter(
            file -> {
              Matcher part = SHAPEFILE_PART.matcher(file.toString());
              return !part.matches()
                  || files.stream()
                      .noneMatch(
                          other -> other.toString().equalsIgnoreCase(part.group(1) + ".shp"));
            })
        .toList();
  }

  /** JSON may be a table as well. */
  private static boolean isMap(Path file, FileFormat format) {
    if (!Files.isRegularFile(file) || !MapFile.isMap(file, format)) {
      return false;
    }
    if (!file.toString().matches("(?i).*\\.json(\\.gz)?")) {
      return true;
    }
    try (InputStream bytes = new BufferedInputStream(TextInput.bytes(file))) {
      return MapFile.startsAsMap(bytes);
    } catch (IOException e) {
      throw TextInput.unreadable("FILE:", file, e);
    }
  }

  /** Makes one table of the files that continue each other. */
  private static List<TableProfile> joined(
      List<TableProfile> tables, FlowMap given, Terminal terminal) {
    List<List<TableProfile>> groups = new ArrayList<>();
    for (TableProfile table : tables) {
      groups.stream()
          .filter(group -> continues(group.get(0), table))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(table), () -> groups.add(new ArrayList<>(List.of(table))));
    }
    return groups.stream()
        .map(
            group ->
                group.size() == 1
                    ? group.get(0)
                    : Profiler.profile(
                        group.stream().flatMap(table -> table.files().stream()).toList(),
                        given,
                        terminal))
        .toList();
  }

  /**
   * Files with one header may also hold different variables, as gdp.csv and population.csv do with
   * the columns country, year and value. They are one table only if their rows have ids, or are
   * about other units or times.
   */
  private static boolean continues(TableProfile first, TableProfile other) {
    if (!names(first).equals(names(other)) || first.periods() != null || other.periods() != null) {
      return false;
    }
    Reading reading = Layouts.read(first).get(0);
    return reading.keys().has("id")
        || Stream.concat(reading.sides().stream().flatMap(List::stream), reading.time().stream())
            .anyMatch(
                column ->
                    Collections.disjoint(
                        column.levels(),
                        other.columns().get(first.columns().indexOf(column)).levels()));
  }

  private static List<String> names(TableProfile table) {
    return table.columns().stream().map(ColumnProfile::name).toList();
  }
}
