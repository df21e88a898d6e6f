package io.spillover.app.weights;

import io.spillover.study.series.LinkSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.index.strtree.STRtree;

/** Queen and rook contiguity: two units are linked if any of their polygons meet. */
final class MapLinks {
  private record Part(int unit, Polygon polygon, Border border) {}

  private final LinkSource.Contiguity rule;
  private final STRtree index = new STRtree();
  private final List<Part> parts = new ArrayList<>();
  private final List<SortedSet<Integer>> neighbours = new ArrayList<>();

  private MapLinks(List<Territory> units, LinkSource.Contiguity rule) {
    this.rule = rule;
    boolean degrees = units.stream().allMatch(Territory::inDegrees);
    for (Territory territory : units) {
      for (Polygon polygon : territory.polygons()) {
        Part part = part(neighbours.size(), degrees ? Antimeridian.unwrapped(polygon) : polygon);
        parts.add(part);
        index.insert(part.polygon().getEnvelopeInternal(), part);
      }
      neighbours.add(new TreeSet<>());
    }
    for (Part part : parts) {
      LinkInput.checkInterrupt();
      near(part, 0).stream()
          .filter(other -> other.unit() > part.unit())
          .forEach(other -> compare(part, other));
      List<Part> roundTheWorld = degrees ? near(part, Antimeridian.TURN) : List.of();
      if (!roundTheWorld.isEmpty()) {
        Part moved =
            part(
                part.unit(),
                (Polygon)
                    AffineTransformation.translationInstance(Antimeridian.TURN, 0)
                        .transform(part.polygon()));
        roundTheWorld.forEach(other -> compare(moved, other));
      }
    }
  }

  static Stream<Tie> of(LinkInput input, LinkSource.Contiguity rule) {
    List<Territory> units = Territory.read(input, rule.unitId());
    if (units.stream().allMatch(unit -> unit.polygons().isEmpty())) {
      throw input.error(
          "has no polygons, so nothing can touch; for points, use links: nearest or band");
    }
    List<SortedSet<Integer>> neighbours = new MapLinks(units, rule).neighbours;
    return IntStream.range(0, units.size())
        .boxed()
        .flatMap(
            i -> {
              Territory from = units.get(i);
              return neighbours.get(i).isEmpty()
                  ? Stream.of(Tie.island(from.line(), from.unit()))
                  : neighbours.get(i).tailSet(input.undirected() ? i : 0).stream()
                      .map(j -> new Tie(from.line(), from.unit(), units.get(j).unit(), 1));
            });
  }

  private Part part(int unit, Polygon polygon) {
    return new Part(unit, polygon, new Border(polygon, rule.snap()));
  }

  private List<Part> near(Part part, double shift) {
    Envelope box = part.polygon().getEnvelopeInternal().copy();
    box.expandBy(rule.snap());
    box.translate(shift, 0);
    List<Part> near = new ArrayList<>();
    index.query(box, other -> near.add((Part) other));
    return near;
  }

  private void compare(Part a, Part b) {
    Border.Contact least = rule.corners() ? Border.Contact.POINT : Border.Contact.EDGE;
    if (a.unit() != b.unit()
        && !neighbours.get(a.unit()).contains(b.unit())
        && a.border().with(b.border()).compareTo(least) >= 0) {
      neighbours.get(a.unit()).add(b.unit());
      neighbours.get(b.unit()).add(a.unit());
    }
  }
}
