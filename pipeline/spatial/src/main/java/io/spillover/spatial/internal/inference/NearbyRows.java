package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Conley;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/**
 * The pairs of rows within Conley's cutoff of each other, on a sphere. Rows at one point are summed
 * first. The points are then sorted into cubes as wide as the cutoff's chord, so only those in
 * adjacent cubes are compared, and no pair is stored.
 */
final class NearbyRows {
  private static final double EARTH_RADIUS_KM = 6371.0088;

  private final Groups places;
  private final double[][] points;
  private final double chord;
  private final Map<Cube, List<Integer>> cubes = new HashMap<>();

  private record Cube(long x, long y, long z) {}

  NearbyRows(Design design, Conley settings) {
    double[] latitude = coordinate(design, settings.latitude(), "latitude", 90);
    double[] longitude = coordinate(design, settings.longitude(), "longitude", 360);
    places =
        design
            .groups(
                Grouping.category(settings.latitude()).and(Grouping.category(settings.longitude())))
            .renumbered();
    points = new double[places.count()][];
    for (int row = 0; row < latitude.length; row++) {
      double north = Math.toRadians(latitude[row]);
      double east = Math.toRadians(longitude[row]);
      points[places.ofRow()[row]] =
          new double[] {
            Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)
          };
    }
    // The margin keeps a pair at just the cutoff from depending on rounding.
    chord = 2 * Math.sin(Math.min(Math.PI, settings.kilometres() / EARTH_RADIUS_KM) / 2) + 1e-14;
    for (int place = 0; place < points.length; place++) {
      cubes.computeIfAbsent(cube(points[place], 0, 0, 0), unused -> new ArrayList<>()).add(place);
    }
  }

  private static double[] coordinate(Design design, String variable, String kind, double most) {
    double[] degrees = design.values(new Regressor(variable, Regressor.Role.OWN));
    if (Vectors.maxAbs(degrees) > most) {
      throw new EstimationException(
          "The %s %s reaches ±%s, and cannot pass ±%s. Give the latitude and then the longitude, in degrees."
              .formatted(
                  kind, variable, Messages.number(Vectors.maxAbs(degrees)), Messages.number(most)));
    }
    return degrees;
  }

  private Cube cube(double[] point, int dx, int dy, int dz) {
    return new Cube(
        (long) Math.floor(point[0] / chord) + dx,
        (long) Math.floor(point[1] / chord) + dy,
        (long) Math.floor(point[2] / chord) + dz);
  }

  /** The share of all ordered pairs of rows that are near. */
  double share() {
    double rows = places.ofRow().length;
    return crossProduct(List.of(Vectors.filled(places.ofRow().length, 1))).get(0) / rows / rows;
  }

  ScoreVariance variance(List<double[]> scores) {
    return ScoreVariance.of(
        crossProduct(scores),
        Vectors.gram(scores.stream().map(places::sums).toList(), Vectors::dot));
  }

  /** Returns Σ sᵢ·sⱼ′ over the near pairs. */
  private DMatrixRMaj crossProduct(List<double[]> scores) {
    List<double[]> sums = scores.stream().map(places::sums).toList();
    int size = sums.size();
    double[][] byPlace = new double[points.length][];
    for (int place = 0; place < points.length; place++) {
      int at = place;
      byPlace[place] = sums.stream().mapToDouble(sum -> sum[at]).toArray();
    }
    DMatrixRMaj product = new DMatrixRMaj(size, size);
    for (int place = 0; place < points.length; place++) {
      double[] own = byPlace[place];
      double[] near = sumNear(points[place], byPlace);
      for (int j = 0; j < size; j++) {
        for (int k = 0; k < size; k++) {
          product.add(j, k, (own[j] * near[k] + near[j] * own[k]) / 2);
        }
      }
    }
    return product;
  }

  private double[] sumNear(double[] point, double[][] byPlace) {
    Interrupts.check();
    double[] sum = new double[byPlace[0].length];
    for (int d = 0; d < 27; d++) {
      for (int other :
          cubes.getOrDefault(cube(point, d / 9 - 1, d / 3 % 3 - 1, d % 3 - 1), List.of())) {
        double x = point[0] - points[other][0];
        double y = point[1] - points[other][1];
        double z = point[2] - points[other][2];
        if (x * x + y * y + z * z <= chord * chord) {
          Vectors.addScaled(sum, 1, byPlace[other]);
        }
      }
    }
    return sum;
  }
}
