package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.geo.KdTree;
import io.spillover.app.geo.SphereVector;
import io.spillover.app.weights.UnitLocations.UnitLocation;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links by great-circle distance. Distances within {@link SphereVector#SAME} of each other are
 * equal.
 */
final class DistanceLinks {
  /** As many as dense weights on 5,000 units have. */
  private static final long MAX_LINKS = 25_000_000;

  private final LinkInput input;
  private final List<UnitLocation> locations;
  private final KdTree tree;

  /** The locations are in the order of their ids. */
  DistanceLinks(LinkInput input, List<UnitLocation> locations) {
    this.input = input;
    this.locations = locations;
    tree = new KdTree(locations.stream().map(UnitLocation::point).toList());
  }

  Stream<Link> by(LinkSource.Rule rule) {
    if (rule instanceof LinkSource.Nearest nearest) {
      return nearest(nearest);
    }
    if (rule instanceof LinkSource.Band band) {
      return pairs(band.within(), (i, j) -> 1);
    }
    if (rule instanceof LinkSource.InverseDistance inverse) {
      return pairs(inverse.within(), (i, j) -> inverse(inverse, i, j));
    }
    // Every unit is 0 km from itself, which a model that keeps self-dyads reads.
    return Stream.concat(
        locations.stream().map(location -> Link.island(location.line(), location.unit())),
        pairs(((LinkSource.Distance) rule).within(), this::kilometres)
            .filter(link -> !link.source().equals(link.target())));
  }

  private Stream<Link> nearest(LinkSource.Nearest rule) {
    if (rule.k() >= locations.size()) {
      throw input.error(
          "has %s, so none has %s others; lower 'k'"
              .formatted(Words.count(locations.size(), "unit"), rule.k()));
    }
    checkLinkCount((long) rule.k() * locations.size(), "lower 'k'");
    return IntStream.range(0, locations.size())
        .boxed()
        .flatMap(
            i -> {
              double last = kilometres(i, tree.nearest(i, rule.k()));
              Map<Boolean, List<Integer>> tied =
                  others(i, last)
                      .boxed()
                      .collect(
                          Collectors.partitioningBy(
                              j -> kilometres(i, j) >= last - SphereVector.TOLERANCE_KM));
              return Stream.of(false, true)
                  .flatMap(key -> requireNonNull(tied.get(key)).stream())
                  .limit(rule.allTies() ? Long.MAX_VALUE : rule.k())
                  .map(j -> link(i, j, 1));
            });
  }

  private Stream<Link> pairs(double within, ToDoubleBiFunction<Integer, Integer> value) {
    long links = 0;
    for (int i = 0; i < locations.size(); i++) {
      Terminal.checkInterrupt();
      links += others(i, within).count();
      checkLinkCount(links, "set a shorter 'within', or use links: nearest");
    }
    return IntStream.range(0, locations.size())
        .boxed()
        .flatMap(
            i -> {
              int[] others = others(i, within).toArray();
              return others.length == 0
                  ? Stream.of(link(i, i, 0))
                  : IntStream.of(others)
                      .filter(j -> j > i || !input.undirected())
                      .mapToObj(j -> link(i, j, value.applyAsDouble(i, j)));
            });
  }

  private double inverse(LinkSource.InverseDistance rule, int i, int j) {
    double km = Math.max(kilometres(i, j), rule.minDistance());
    if (km == 0) {
      throw input.error(
          locations.get(j).line(),
          "%s is at the same point as %s on line %d, so their inverse distance is infinite; correct one, or set 'min_distance', such as 1km, for nearer pairs to count as that far apart"
              .formatted(
                  Words.quote(locations.get(j).unit()),
                  Words.quote(locations.get(i).unit()),
                  locations.get(i).line()));
    }
    return StrictMath.pow(km, -rule.power());
  }

  private void checkLinkCount(long links, String remedy) {
    if (links > MAX_LINKS) {
      throw input.error("would give more than " + Words.count(MAX_LINKS, "link") + "; " + remedy);
    }
  }

  private IntStream others(int i, double km) {
    return IntStream.of(tree.within(i, SphereVector.chord(km + SphereVector.TOLERANCE_KM)))
        .filter(j -> j != i);
  }

  private double kilometres(int i, int j) {
    return locations.get(i).point().kilometresTo(locations.get(j).point());
  }

  private Link link(int i, int j, double value) {
    return new Link(
        locations.get(i).line(), locations.get(i).unit(), locations.get(j).unit(), value);
  }
}
