package io.spillover.app.files;

import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;

/** Turns the paths that a user gives into files. */
public final class FileSet {
  /** Hidden files, a spreadsheet's locks, unfinished downloads, and what Spark adds to Parquet. */
  private static final Pattern TEMPORARY =
      Pattern.compile(
          "(?i)(\\.|~\\$).*|.*(~|\\.(tmp|part|partial|crdownload))|_(SUCCESS|(common_)?metadata)");

  private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");

  private FileSet() {}

  /** The files of a path, a folder or a pattern with * and ? in its last part; perhaps none. */
  public static List<Path> find(Path named) {
    String name = String.valueOf(named.getFileName());
    boolean folder = Files.isDirectory(named);
    if (!folder && (Files.exists(named) || !(name.contains("*") || name.contains("?")))) {
      return List.of(named);
    }
    try (Stream<Path> all = Files.list(folder ? named : named.resolveSibling(""))) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !isTemporary(String.valueOf(file.getFileName())))
          .filter(
              file ->
                  folder || FilenameUtils.wildcardMatch(String.valueOf(file.getFileName()), name))
          .sorted(Comparator.comparing(FileSet::sortKey).thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw new UserError(
          named
              + " cannot be listed ("
              + e.getClass().getSimpleName()
              + "); check the folder's permissions",
          e);
    }
  }

  public static boolean isTemporary(String name) {
    return TEMPORARY.matcher(name).matches();
  }

  /** So that v9 comes before v10. */
  private static String sortKey(Path file) {
    return DIGITS
        .matcher(file.toString())
        .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group());
  }
}
