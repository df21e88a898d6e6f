package io.spillover.benchmarks.pipeline;

import com.sun.management.OperatingSystemMXBean;
import io.spillover.app.console.Terminal;
import io.spillover.app.places.StudyPlaces;
import io.spillover.study.series.Places;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;

/** Places a million points in a detailed map, and in a grid over the whole world. */
public final class PlacesBenchmark {
  private static final int POINTS = 1_000_000;
  private static final int COLUMNS = 100;
  private static final int ROWS = 50;
  private static final int EDGES_ON_A_SIDE = 250;

  private static final String EVENTS =
      """
      study: places
      period: month
      series:
        events: {shape: unit, kind: sum, file: events.csv, id: id, time: date, latitude: lat, longitude: lon}
      """;
  private static final String LINKS =
      """
        border: {shape: undirected, kind: value, absent: zero, links: queen}
      lags:
        nearby: {of: events, form: monadic, weights: border}
      """;
  private static final String MAP = "places: {map: map.geojson}\n";
  private static final String GRID = "places: {grid: 0.5}\n";

  private PlacesBenchmark() {}

  public static void run(PrintStream out) throws IOException {
    try (Bench bench = new Bench()) {
      writeMap(bench);
      writeEvents(bench);
      bench.write("study.yaml", EVENTS + MAP);
      place(bench, out);
      fit(bench, "fit, map", EVENTS + MAP, out);
      fit(bench, "fit, map, queen links and a lag", EVENTS + LINKS + MAP, out);
      fit(bench, "fit, world grid, queen links and a lag", EVENTS + LINKS + GRID, out);
    }
  }

  /** In this process, which has done neither before. */
  private static void place(Bench bench, PrintStream out) {
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    long wall = System.nanoTime();
    long cpu = system.getProcessCpuTime();
    Places places =
        Objects.requireNonNull(
            StudyPlaces.read(bench.path("study.yaml"), new Terminal(silent, silent)).places());
    print(out, "reading the map", System.nanoTime() - wall, system.getProcessCpuTime() - cpu, "");
    wall = System.nanoTime();
    cpu = system.getProcessCpuTime();
    Places.Locator locator = places.locator(null);
    Random random = new Random(2);
    for (int point = 0; point < POINTS; point++) {
      if (locator.covering(longitude(random), latitude(random)).length == 0) {
        throw new IllegalStateException("a point is in no place");
      }
    }
    print(
        out,
        "indexing it and placing the points",
        System.nanoTime() - wall,
        system.getProcessCpuTime() - cpu,
        "");
  }

  private static void fit(Bench bench, String name, String study, PrintStream out)
      throws IOException {
    bench.write("study.yaml", study);
    ProcessCost cost =
        ProcessCost.of(
            bench,
            Bench.spillover(
                "fit",
                bench.path("study.yaml").toString(),
                "--out",
                bench.path("results").toString()));
    print(
        out,
        name,
        cost.wall().toNanos(),
        cost.cpu().toNanos(),
        (cost.kibibytes() >> 10) + " MiB resident");
  }

  private static void print(PrintStream out, String name, long wall, long cpu, String more) {
    out.printf(
        Locale.ROOT, "%-40s %6.1f s %6.1f s of CPU  %s%n", name, wall / 1e9, cpu / 1e9, more);
  }

  /** Squares of one degree, whose shared sides wind to and fro. */
  private static void writeMap(Bench bench) throws IOException {
    try (Writer map = Files.newBufferedWriter(bench.path("map.geojson"))) {
      map.write("{\"type\":\"FeatureCollection\",\"features\":[");
      for (int area = 0; area < COLUMNS * ROWS; area++) {
        map.write(area == 0 ? "\n" : ",\n");
        map.write("{\"type\":\"Feature\",\"properties\":{\"unit\":\"U" + area + "\"},");
        map.write("\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[");
        int x = area % COLUMNS * EDGES_ON_A_SIDE;
        int y = area / COLUMNS * EDGES_ON_A_SIDE;
        map.write(vertex(x, y));
        for (int edge = 0; edge < 4 * EDGES_ON_A_SIDE; edge++) {
          int side = edge / EDGES_ON_A_SIDE;
          x += side == 0 ? 1 : side == 2 ? -1 : 0;
          y += side == 1 ? 1 : side == 3 ? -1 : 0;
          map.write("," + vertex(x, y));
        }
        map.write("]]}}");
      }
      map.write("]}\n");
    }
  }

  private static String vertex(int x, int y) {
    double east = (double) x / EDGES_ON_A_SIDE;
    double north = (double) y / EDGES_ON_A_SIDE;
    return "[" + rounded(east + winding(north)) + "," + rounded(north + winding(east)) + "]";
  }

  /** 0 at whole degrees, so that corners meet. */
  private static double winding(double degrees) {
    return 0.1 * Math.sin(Math.PI * degrees) * Math.sin(40 * degrees);
  }

  private static void writeEvents(Bench bench) throws IOException {
    Random random = new Random(1);
    try (Writer events = Files.newBufferedWriter(bench.path("events.csv"))) {
      events.write("id,date,lat,lon\n");
      for (int id = 0; id < POINTS; id++) {
        String date = "2020-0" + (1 + random.nextInt(3)) + "-" + (10 + random.nextInt(19));
        events.write(id + "," + date + "," + latitude(random) + "," + longitude(random) + "\n");
      }
    }
  }

  private static double longitude(Random random) {
    return rounded(random.nextDouble(0.1, COLUMNS - 0.1));
  }

  private static double latitude(Random random) {
    return rounded(random.nextDouble(0.1, ROWS - 0.1));
  }

  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e6) / 1e6;
  }
}
