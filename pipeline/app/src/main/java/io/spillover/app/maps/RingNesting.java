package io.spillover.app.maps;

import io.spillover.app.geo.EdgeIndex;
import io.spillover.app.geo.Rings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/** Makes polygons of a shapefile's rings, which does not say to which shell a hole belongs. */
final class RingNesting {
  private record Shell(EdgeIndex edges, double area, List<LinearRing> rings) {}

  private RingNesting() {}

  /** A hole goes to the smallest shell round it. One that is in none is a shell wound wrongly. */
  static List<Polygon> polygons(List<LinearRing> rings) {
    if (rings.size() == 1) {
      return List.of(Rings.polygon(rings));
    }
    List<List<LinearRing>> polygons = new ArrayList<>();
    List<LinearRing> holes = new ArrayList<>();
    STRtree shells = new STRtree();
    for (LinearRing ring : rings) {
      double clockwiseArea = Area.ofRingSigned(ring.getCoordinateSequence());
      if (clockwiseArea < 0) {
        holes.add(ring);
      } else {
        List<LinearRing> own = new ArrayList<>(List.of(ring));
        polygons.add(own);
        shells.insert(
            ring.getEnvelopeInternal(),
            new Shell(new EdgeIndex(Rings.polygon(own)), clockwiseArea, own));
      }
    }
    for (LinearRing hole : holes) {
      List<Shell> near = new ArrayList<>();
      shells.query(hole.getEnvelopeInternal(), shell -> near.add((Shell) shell));
      near.stream()
          .filter(shell -> holds(shell.edges(), hole))
          .min(Comparator.comparingDouble(Shell::area))
          .ifPresentOrElse(shell -> shell.rings().add(hole), () -> polygons.add(List.of(hole)));
    }
    return polygons.stream().map(Rings::polygon).toList();
  }

  /** A hole may touch its shell, so the first vertex that does not decides. */
  private static boolean holds(EdgeIndex shell, LinearRing hole) {
    if (!shell.envelope().covers(hole.getEnvelopeInternal())) {
      return false;
    }
    double[] xy = Rings.vertices(hole);
    for (int k = 0; k < xy.length; k += 2) {
      int location = shell.locate(xy[k], xy[k + 1]);
      if (location != Location.BOUNDARY) {
        return location == Location.INTERIOR;
      }
    }
    return true;
  }
}
