package io.spillover.app.places;

import static java.util.stream.Collectors.joining;

import io.spillover.app.maps.MapLayer.Feature;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Tells features that share an id by accident from the parts of one unit. An accident is an id that
 * is a placeholder, or features far apart, unless their other properties say that they are one.
 */
final class SharedIds {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?i)-\\d+|-?9{4,}|[-?.]+|n/a|nan|null|none|unknown");

  private static final int EXAMPLES = 3;
  private static final double KM_IN_A_DEGREE = 111.2;

  /** How wide a gap must be, in km and in diameters of the largest feature. */
  private record Gap(double kilometres, double diameters) {}

  private static final Gap WITH_OTHER_NAMES = new Gap(50, 2);
  private static final Gap WITHOUT_NAMES = new Gap(500, 10);

  private final List<String> columns;
  private final boolean degrees;

  /** Coordinates that are not degrees are taken for metres, which is near enough. */
  SharedIds(List<String> columns, boolean degrees) {
    this.columns = columns;
    this.degrees = degrees;
  }

  /** It goes on from the map's name. */
  Optional<String> warning(Map<String, List<Feature>> byId) {
    long shared = byId.values().stream().filter(parts -> parts.size() > 1).count();
    boolean dissolved = shared > 3 && 2 * shared > byId.size();
    List<Map.Entry<String, List<Feature>>> merged =
        byId.entrySet().stream()
            .filter(unit -> isAccident(unit.getKey(), unit.getValue(), dissolved))
            .toList();
    if (merged.isEmpty()) {
      return Optional.empty();
    }
    long features = merged.stream().mapToLong(unit -> unit.getValue().size()).sum();
    long all = byId.values().stream().mapToLong(List::size).sum();
    String first = merged.get(0).getKey();
    return Optional.of(
        String.format(
            Locale.ROOT,
            "has %,d of %s (%.1f%%) that seem unrelated but share an id, and so become %s: %s%s;"
                + " name a property that tells them apart with 'unit_id'%s%s",
            features,
            Words.count(all, "feature"),
            100.0 * features / all,
            Words.count(merged.size(), "unit"),
            merged.stream()
                .limit(EXAMPLES)
                .map(unit -> describe(unit.getKey(), unit.getValue()))
                .collect(joining(", ")),
            merged.size() > EXAMPLES ? ", …" : "",
            suggestion(byId),
            PLACEHOLDER.matcher(first).matches()
                ? ", or leave them out with 'missing: [" + first + "]'"
                : ""));
  }

  /**
   * Where most ids are shared, as provinces share their country's, the map is dissolved on purpose.
   */
  private boolean isAccident(String id, List<Feature> parts, boolean dissolved) {
    if (parts.size() < 2) {
      return false;
    }
    if (PLACEHOLDER.matcher(id).matches()) {
      return true;
    }
    if (dissolved) {
      return false;
    }
    int[] names = names(id, parts);
    if (names.length == 0) {
      return areApart(parts, WITHOUT_NAMES);
    }
    return IntStream.of(names).anyMatch(column -> values(parts, column).size() > 1)
        && areApart(parts, WITH_OTHER_NAMES);
  }

  /** The properties that hold words other than the id. Numbers, such as areas, differ anyway. */
  private int[] names(String id, List<Feature> parts) {
    return IntStream.range(0, columns.size())
        .filter(
            column ->
                values(parts, column).stream()
                    .anyMatch(cell -> !cell.equals(id) && Double.isNaN(Words.number(cell))))
        .toArray();
  }

  /**
   * Joins the features to the largest, the nearest first, until one is too far from those before.
   */
  private boolean areApart(List<Feature> parts, Gap least) {
    List<Envelope> boxes = new ArrayList<>();
    parts.stream()
        .filter(part -> !part.shape().isEmpty())
        .forEach(part -> boxes.add((degrees ? part.shape().unwrapped() : part.shape()).envelope()));
    if (boxes.size() < 2) {
      return false;
    }
    Envelope joined =
        boxes.stream().max(Comparator.comparingDouble(Envelope::getDiameter)).orElseThrow().copy();
    double widest = least.diameters() * joined.getDiameter();
    for (Envelope box : boxes) {
      box.translate(degrees ? 360 * Math.rint((joined.getMinX() - box.getMinX()) / 360) : 0, 0);
    }
    boxes.sort(Comparator.comparingDouble(joined::distance));
    for (Envelope box : boxes) {
      double gap = joined.distance(box);
      if (gap > widest && gap * (degrees ? KM_IN_A_DEGREE : 0.001) > least.kilometres()) {
        return true;
      }
      joined.expandToInclude(box);
    }
    return false;
  }

  private String describe(String id, List<Feature> parts) {
    List<String> names =
        IntStream.of(names(id, parts))
            .boxed()
            .sorted(Comparator.comparing(column -> !columns.get(column).equalsIgnoreCase("name")))
            .map(column -> values(parts, column))
            .filter(values -> values.size() > 1)
            .findFirst()
            .orElse(List.of(Words.count(parts.size(), "feature")));
    return Words.quote(id)
        + names.stream()
            .limit(EXAMPLES)
            .map(Words::shorten)
            .collect(joining(", ", " (", names.size() > EXAMPLES ? ", …)" : ")"));
  }

  /** Properties of words or codes in which every feature has a value of its own. */
  private String suggestion(Map<String, List<Feature>> byId) {
    List<Feature> all = byId.values().stream().flatMap(List::stream).toList();
    List<String> unique =
        IntStream.range(0, columns.size())
            .filter(column -> Double.isNaN(Words.number(all.get(0).cells().get(column))))
            .filter(column -> values(all, column).size() == all.size())
            .limit(EXAMPLES)
            .mapToObj(column -> Words.shorten(columns.get(column)))
            .toList();
    return unique.isEmpty() ? "" : " (" + String.join(" or ", unique) + " would)";
  }

  private static List<String> values(List<Feature> features, int column) {
    return features.stream()
        .map(feature -> feature.cells().get(column))
        .filter(cell -> !cell.isEmpty())
        .distinct()
        .toList();
  }
}
