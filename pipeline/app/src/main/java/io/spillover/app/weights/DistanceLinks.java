package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.weights.Places.Place;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Links by great-circle distance. Distances within {@link Direction#SAME} of each other are equal.
 */
final class DistanceLinks {
  /** As many as dense weights on 5,000 units have. */
  private static final long MOST_LINKS = 25_000_000;

  private final LinkInput input;
  private final List<Place> places;
  private final PlaceTree tree;

  /** The places are in the order of their ids. */
  DistanceLinks(LinkInput input, List<Place> places) {
    this.input = input;
    this.places = places;
    tree = new PlaceTree(places.stream().map(Place::at).toList());
  }

  Stream<Tie> by(LinkSource.Rule rule) {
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
        places.stream().map(place -> Tie.island(place.line(), place.unit())),
        pairs(((LinkSource.Distance) rule).within(), this::kilometres)
            .filter(tie -> !tie.source().equals(tie.target())));
  }

  private Stream<Tie> nearest(LinkSource.Nearest rule) {
    if (rule.k() >= places.size()) {
      throw input.error(
          "has "
              + Words.count(places.size(), "unit")
              + ", so none has "
              + rule.k()
              + " others; lower 'k'");
    }
    requireFew((long) rule.k() * places.size(), "lower 'k'");
    return IntStream.range(0, places.size())
        .boxed()
        .flatMap(
            i -> {
              double last = kilometres(i, tree.nearest(i, rule.k()));
              Map<Boolean, List<Integer>> tied =
                  others(i, last)
                      .boxed()
                      .collect(
                          Collectors.partitioningBy(
                              j -> kilometres(i, j) >= last - Direction.SAME));
              return Stream.of(false, true)
                  .flatMap(key -> requireNonNull(tied.get(key)).stream())
                  .limit(rule.allTies() ? Long.MAX_VALUE : rule.k())
                  .map(j -> tie(i, j, 1));
            });
  }

  private Stream<Tie> pairs(double within, ToDoubleBiFunction<Integer, Integer> value) {
    long links = 0;
    for (int i = 0; i < places.size(); i++) {
      LinkInput.checkInterrupt();
      links += others(i, within).count();
      requireFew(links, "set a shorter 'within', or use links: nearest");
    }
    return IntStream.range(0, places.size())
        .boxed()
        .flatMap(
            i -> {
              int[] others = others(i, within).toArray();
              return others.length == 0
                  ? Stream.of(tie(i, i, 0))
                  : IntStream.of(others)
                      .filter(j -> j > i || !input.undirected())
                      .mapToObj(j -> tie(i, j, value.applyAsDouble(i, j)));
            });
  }

  private double inverse(LinkSource.InverseDistance rule, int i, int j) {
    double km = Math.max(kilometres(i, j), rule.minDistance());
    if (km == 0) {
      throw input.error(
          places.get(j).line(),
          "%s is at the same point as %s on line %d, so their inverse distance is infinite; correct one, or set 'min_distance', such as 1km, for nearer pairs to count as that far apart"
              .formatted(
                  Words.quote(places.get(j).unit()),
                  Words.quote(places.get(i).unit()),
                  places.get(i).line()));
    }
    return StrictMath.pow(km, -rule.power());
  }

  private void requireFew(long links, String remedy) {
    if (links > MOST_LINKS) {
      throw input.error("would give more than " + Words.count(MOST_LINKS, "link") + "; " + remedy);
    }
  }

  private IntStream others(int i, double km) {
    return IntStream.of(tree.within(i, Direction.chord(km + Direction.SAME))).filter(j -> j != i);
  }

  private double kilometres(int i, int j) {
    return places.get(i).at().kilometresTo(places.get(j).at());
  }

  private Tie tie(int i, int j, double value) {
    return new Tie(places.get(i).line(), places.get(i).unit(), places.get(j).unit(), value);
  }
}
