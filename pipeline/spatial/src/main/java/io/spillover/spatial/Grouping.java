package io.spillover.spatial;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A way to put a sample's rows into groups, for fixed effects or clusters. Two rows are in one
 * group if they agree in every key and every category. Units are matched by id across the slices.
 *
 * @param keys the parts of a row's identity that must agree
 * @param categories variables whose values must agree; each slice has them as regressors with the
 *     role {@code OWN}
 */
public record Grouping(Set<Key> keys, List<String> categories) {
  /** One group for each unit. */
  public static final Grouping UNIT = of(Key.UNIT);

  /** One group for each period. */
  public static final Grouping PERIOD = of(Key.PERIOD);

  /** One group for each ordered pair of units. */
  public static final Grouping DYAD = of(Key.SOURCE, Key.TARGET);

  /** A part of a row's identity. */
  public enum Key {
    /** The unit, for rows that are units. */
    UNIT,
    /** The source of a dyad. */
    SOURCE,
    /** The target of a dyad. */
    TARGET,
    /** The two units of a dyad, in either direction. */
    PAIR,
    /** The label of the row's slice. */
    PERIOD
  }

  /**
   * Copies the keys and sorts the categories.
   *
   * @throws IllegalArgumentException if there is no key and no category
   */
  public Grouping {
    if (keys.isEmpty() && categories.isEmpty()) {
      throw new IllegalArgumentException("a grouping needs a key or a category");
    }
    keys = keys.isEmpty() ? Set.of() : Collections.unmodifiableSet(EnumSet.copyOf(keys));
    categories = categories.stream().distinct().sorted().toList();
  }

  /** By some keys; {@code of(SOURCE, PERIOD)} has a group for each exporter in each year. */
  public static Grouping of(Key... keys) {
    return new Grouping(Set.copyOf(List.of(keys)), List.of());
  }

  /** By the values of a variable. */
  public static Grouping category(String variable) {
    return new Grouping(Set.of(), List.of(variable));
  }

  /** By this and another grouping at once, as for each region in each period. */
  public Grouping and(Grouping other) {
    return new Grouping(
        Set.copyOf(Stream.concat(keys.stream(), other.keys.stream()).toList()),
        Stream.concat(categories.stream(), other.categories.stream()).toList());
  }

  /** As a message names it, such as {@code source:period}. */
  @Override
  public String toString() {
    String names =
        String.join(":", keys.stream().map(key -> key.name().toLowerCase(Locale.ROOT)).toList());
    return Stream.concat(categories.stream(), Stream.of(names.replace("source:target", "dyad")))
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining(":"));
  }
}
