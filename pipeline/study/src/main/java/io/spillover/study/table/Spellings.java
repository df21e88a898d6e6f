package io.spillover.study.table;

import io.spillover.study.Ids;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds among some ids those that another may be meant for. Immutable. */
public final class Spellings {
  /**
   * Shorter names that are a letter apart are often different places, as Iceland and Ireland are.
   */
  private static final int LONG_NAME = 8;

  /** Any two codes of three letters are near. */
  private static final int SHORT_NAME = 4;

  private final Map<String, List<String>> byBareForm = new LinkedHashMap<>();

  Spellings(List<String> ids) {
    ids.forEach(id -> byBareForm.computeIfAbsent(Ids.bare(id), form -> new ArrayList<>(1)).add(id));
  }

  /** The groups of ids that differ only in case, accents, punctuation, leading zeros or a .0. */
  public Stream<List<String>> twins() {
    return byBareForm.values().stream().filter(ids -> ids.size() > 1);
  }

  /** An id among the candidates that is a twin of this one, or a long name with one slip. */
  public Optional<String> probable(String id, Predicate<String> candidate) {
    return nearest(
        id,
        candidate,
        (a, b) ->
            a.length() >= LONG_NAME
                && Math.abs(a.length() - b.length()) <= 1
                && Ids.remoteness(a, b) == 1);
  }

  /** The nearest among the candidates, if any is near. It is a hint, and often wrong. */
  public Optional<String> possible(String id, Predicate<String> candidate) {
    return nearest(id, candidate, (a, b) -> a.length() >= SHORT_NAME && Ids.remoteness(a, b) > 0);
  }

  private Optional<String> nearest(
      String id, Predicate<String> candidate, BiPredicate<String, String> near) {
    String bare = Ids.bare(id);
    Predicate<String> other = candidate.and(known -> !known.equals(id));
    Optional<String> twin =
        byBareForm.getOrDefault(bare, List.of()).stream().filter(other).findFirst();
    // Ids with digits that are a slip apart, such as District 11 and District 12, are not related.
    if (twin.isPresent() || bare.chars().anyMatch(Character::isDigit)) {
      return twin;
    }
    return byBareForm.entrySet().stream()
        .filter(form -> form.getValue().stream().anyMatch(other) && near.test(bare, form.getKey()))
        .min(Comparator.comparingInt(form -> Ids.remoteness(bare, form.getKey())))
        .flatMap(form -> form.getValue().stream().filter(other).findFirst());
  }
}
