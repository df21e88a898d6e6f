package io.spillover.app.maps;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arcs of a TopoJSON file, from which its rings are made. */
final class Topology {
  private final LayerBuilder layer;
  private final List<double[]> arcs = new ArrayList<>();
  private final double @Nullable [] transform;

  /** The rings that are being made and have not been counted yet. */
  private long pending;

  /**
   * Decodes the arcs in place.
   *
   * @param transform the scales of x and y, then their offsets; null if positions are not quantised
   */
  Topology(@Nullable JsonNumbers encoded, double @Nullable [] transform, LayerBuilder layer)
      throws MapException {
    this.layer = layer;
    this.transform = transform;
    List<JsonNumbers> items = encoded == null ? List.of() : encoded.items();
    if (items == null) {
      throw MapException.damaged("its arcs are not lists of positions");
    }
    for (JsonNumbers item : items) {
      double[] arc = item.numbers(2);
      if (arc == null) {
        throw MapException.damaged("arc " + arcs.size() + " is no list of positions");
      }
      // A quantised position is the step from the one before.
      double[] sums = new double[2];
      for (int k = 0; transform != null && k < arc.length; k++) {
        sums[k % 2] += arc[k];
        arc[k] = scaled(sums[k % 2], k % 2);
      }
      arcs.add(arc);
    }
  }

  double scaled(double coordinate, int axis) {
    return transform == null ? coordinate : coordinate * transform[axis] + transform[2 + axis];
  }

  /** Says that the rings so far belong to a feature, which has counted their memory. */
  void endFeature() {
    pending = 0;
  }

  /** The vertices of arcs in a row. The reference −1 is arc 0 backwards, −2 is arc 1, and so on. */
  double[] ring(double[] references) throws MapException {
    long length = 0;
    for (double reference : references) {
      length += arc(reference).length;
    }
    pending += Double.BYTES * length;
    layer.requireRoom(length > Integer.MAX_VALUE / 2 ? Long.MAX_VALUE : pending);
    double[] ring = new double[(int) length];
    int at = 0;
    for (double reference : references) {
      double[] arc = arc(reference);
      for (int k = 0; k < arc.length; k += 2) {
        System.arraycopy(arc, reference < 0 ? arc.length - 2 - k : k, ring, at + k, 2);
      }
      at += arc.length;
    }
    return ring;
  }

  private double[] arc(double reference) throws MapException {
    double index = reference < 0 ? -1 - reference : reference;
    if (index != Math.rint(index) || index >= arcs.size()) {
      throw MapException.damaged("it has no arc " + LayerBuilder.text(reference));
    }
    return arcs.get((int) index);
  }
}
