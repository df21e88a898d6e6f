package io.spillover.app.files.series;

import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Picks the rows that a series' {@code where} asks for. */
final class RowFilter {
  private static final Pattern PADDED = Pattern.compile("0\\d.*");

  private final Map<Field, List<String>> where = new LinkedHashMap<>();

  /** {@code place} is the key, and the file. */
  RowFilter(List<String> header, Map<String, List<String>> wanted, String place) {
    wanted.forEach(
        (column, values) -> where.put(new Field(header, List.of(column), place), values));
  }

  boolean isWanted(List<String> cells) {
    for (Map.Entry<Field, List<String>> condition : where.entrySet()) {
      String cell = Ids.normalize(condition.getKey().cell(cells));
      if (condition.getValue().stream().noneMatch(wanted -> matches(cell, wanted))) {
        return false;
      }
    }
    return true;
  }

  /**
   * 1.0 matches 1, but a code with leading zeros is text. TRUE, as spreadsheets save it, is true.
   */
  private static boolean matches(String cell, String wanted) {
    return cell.equals(wanted)
        || (cell.equalsIgnoreCase(wanted)
            && (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")))
        || (cell.contains(".") != wanted.contains(".")
            && Words.number(cell) == Words.number(wanted)
            && !PADDED.matcher(cell).matches()
            && !PADDED.matcher(wanted).matches());
  }
}
