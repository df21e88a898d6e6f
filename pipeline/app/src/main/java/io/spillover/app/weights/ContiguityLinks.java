package io.spillover.app.weights;

import io.spillover.app.geo.Antimeridian;
import io.spillover.app.geo.PolygonBoundary;
import io.spillover.app.geo.UnitShape;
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
final class ContiguityLinks {
  private record Part(int unit, Polygon polygon, PolygonBoundary border) {}

  private final LinkSource.Contiguity rule;
  private final STRtree index = new STRtree();
  private final List<Part> parts = new ArrayList<>();
  private final List<SortedSet<Integer>> neighbours = new ArrayList<>();

  private ContiguityLinks(List<UnitShape> units, LinkSource.Contiguity rule) {
    this.rule = rule;
    boolean degrees = units.stream().allMatch(UnitShape::inDegrees);
    for (UnitShape shape : units) {
      for (Polygon polygon : shape.polygons()) {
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
      List<Part> acrossAntimeridian = degrees ? near(part, Antimeridian.TURN) : List.of();
      if (!acrossAntimeridian.isEmpty()) {
        Part moved =
            part(
                part.unit(),
                (Polygon)
                    AffineTransformation.translationInstance(Antimeridian.TURN, 0)
                        .transform(part.polygon()));
        acrossAntimeridian.forEach(other -> compare(moved, other));
      }
    }
  }

  static Stream<Link> of(LinkInput input, LinkSource.Contiguity rule) {
    List<UnitShape> units = UnitShape.read(input, rule.unitId());
    if (units.stream().allMatch(unit -> unit.polygons().isEmpty())) {
      throw input.error(
          "has no polygons, so nothing can touch; for points, use links: nearest or band");
    }
    List<SortedSet<Integer>> neighbours = new ContiguityLinks(units, rule).neighbours;
    return IntStream.range(0, units.size())
        .boxed()
        .flatMap(
            i -> {
              UnitShape from = units.get(i);
              return neighbours.get(i).isEmpty()
                  ? Stream.of(Link.island(from.line(), from.unit()))
                  : neighbours.get(i).tailSet(input.undirected() ? i : 0).stream()
                      .map(j -> new Link(from.line(), from.unit(), units.get(j).unit(), 1));
            });
  }

  private Part part(int unit, Polygon polygon) {
    return new Part(unit, polygon, new PolygonBoundary(polygon, rule.snap()));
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
    PolygonBoundary.Contact least =
        rule.corners() ? PolygonBoundary.Contact.POINT : PolygonBoundary.Contact.EDGE;
    if (a.unit() != b.unit()
        && !neighbours.get(a.unit()).contains(b.unit())
        && a.border().contactWith(b.border()).compareTo(least) >= 0) {
      neighbours.get(a.unit()).add(b.unit());
      neighbours.get(b.unit()).add(a.unit());
    }
  }
}
