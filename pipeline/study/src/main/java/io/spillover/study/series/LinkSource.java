package io.spillover.study.series;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a dyadic series is made from a weights file, a map or coordinates. Distances are in km. */
public sealed interface LinkSource {
  /** The formats of weights files. */
  enum Format {
    GAL,
    GWT,
    MATRIX;

    /** The one that a file's name shows. A matrix looks like any other CSV file. */
    public static Optional<Format> ofName(String file) {
      String name = file.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
      return name.endsWith(".gal")
          ? Optional.of(GAL)
          : name.endsWith(".gwt") || name.endsWith(".kwt") ? Optional.of(GWT) : Optional.empty();
    }
  }

  /**
   * Links that a file lists.
   *
   * @param binary whether each link is worth 1, whatever its value
   * @param idsFrom a table or a map whose records, in order, are the units that the file numbers
   * @param unitId the column or property of the ids there
   */
  record Listed(Format format, boolean binary, @Nullable Path idsFrom, @Nullable String unitId)
      implements LinkSource {}

  /**
   * Links between the shapes of a map that touch.
   *
   * @param corners whether one point of contact is enough
   * @param snap the widest gap that counts as contact, in the map's units; null for about a metre
   * @param crs overrides what the file says
   */
  record Contiguity(
      @Nullable String unitId, @Nullable String crs, boolean corners, @Nullable Double snap)
      implements LinkSource {}

  /** Links by distance, from a table or a map. A column that is null has its usual name. */
  record Located(
      @Nullable String unitId,
      @Nullable String crs,
      @Nullable String latitude,
      @Nullable String longitude,
      Rule rule)
      implements LinkSource {}

  /** Which pairs of units are linked, and by what value. */
  sealed interface Rule {}

  /** 1 for each unit's k nearest; a tie for the last place goes to all, or to the first id. */
  record Nearest(int k, boolean allTies) implements Rule {}

  /** 1 for the pairs up to a distance. */
  record Band(double within) implements Rule {}

  /** max(d, minDistance)^−power, for the pairs up to a distance, which may be infinite. */
  record InverseDistance(double within, double power, double minDistance) implements Rule {}

  /** The distance itself, for the pairs up to one that may be infinite. */
  record Distance(double within) implements Rule {}
}
