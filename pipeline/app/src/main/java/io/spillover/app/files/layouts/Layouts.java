package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.TableProfile;
import io.spillover.study.UserError;
import java.util.List;

/** The registry of layouts. */
public final class Layouts {
  /** The first that knows a table reads it, so the publishers' come before the general ones. */
  private static final List<Layout> ALL =
      List.of(
          ConflictLayouts::acled,
          ConflictLayouts::acledWeeks,
          ConflictLayouts::ucdp,
          ConflictLayouts::ucdpCountryYears,
          ConflictLayouts::gtd,
          ConflictLayouts::icews,
          ComtradeLayout::read,
          EurostatLayout::read,
          WideLayouts::worldBank,
          WideLayouts::general,
          LongLayout::read);

  private Layouts() {}

  /**
   * Reads a table by the first layout that knows it.
   *
   * @throws UserError if it has no rows, or nothing that could be a unit
   */
  public static List<Reading> read(TableProfile table) {
    if (table.rows() == 0) {
      throw new UserError(
          table.name() + " has no rows; give a table with a header row and data below it");
    }
    return ALL.stream()
        .map(layout -> layout.read(table))
        .filter(readings -> !readings.isEmpty())
        .findFirst()
        .orElseThrow(
            () ->
                new UserError(
                    table.name()
                        + " has no column that could name units; give a table with a header row"));
  }
}
