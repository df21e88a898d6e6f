package io.spillover.study.evaluation;

import io.spillover.study.Cell;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import io.spillover.study.table.CellEntry;
import io.spillover.study.table.CellState;
import io.spillover.study.table.Table;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Made-up tables for a few years, with the flaws that move rows about: a unit that lacks x, one
 * that lacks a response, one that did not exist the year before, and one without neighbours under
 * v.
 */
final class RandomTables {
  static final int NOW = 2003;

  private static final String SERIES =
      """
      study: s
      period: year
      units: exists
      series:
        exists: {shape: unit, kind: value}
        x: {shape: unit, kind: value}
        z: {shape: unit, kind: value}
        level: {shape: unit, kind: value}
        count: {shape: unit, kind: value}
        d: {shape: directed, kind: value}
        flow: {shape: directed, kind: value}
        flows: {shape: directed, kind: value}
        u: {shape: undirected, kind: value}
        tie: {shape: undirected, kind: value}
        w: {shape: directed, kind: value, absent: zero}
        v: {shape: directed, kind: value, absent: zero}
      """;

  private final Map<Inputs.Key, Map<Cell, Double>> cells = new HashMap<>();
  private final Map<Inputs.Key, Table> tables = new HashMap<>();

  RandomTables(int units, boolean withDyads, Random random) {
    List<String> ids = IntStream.range(0, units).mapToObj("u%05d"::formatted).toList();
    for (int year = NOW - 3; year <= NOW; year++) {
      for (int i = 0; i < units; i++) {
        Cell unit = new Cell(ids.get(i), "");
        double x = 1 + 2 * random.nextDouble();
        put("exists", year, unit, i == 0 && year == NOW - 1 ? 0 : 1);
        put("x", year, unit, i == 1 && year == NOW ? Double.NaN : x);
        put("z", year, unit, 1 + random.nextDouble());
        put(
            "level",
            year,
            unit,
            i == 2 ? Double.NaN : x - 2 + Math.sin(i / 3.0) + random.nextGaussian());
        put(
            "count",
            year,
            unit,
            i == 2 ? Double.NaN : 3 + random.nextInt(6) + Math.rint(x + 2 * Math.sin(i / 3.0)));
        for (int step : new int[] {1, units - 1, 2}) {
          put(
              "w",
              year,
              new Cell(ids.get(i), ids.get((i + step) % units)),
              0.5 + random.nextDouble());
        }
        for (int step : i == 4 ? new int[0] : new int[] {3, units - 2}) {
          put(
              "v",
              year,
              new Cell(ids.get(i), ids.get((i + step) % units)),
              0.2 + 0.5 * random.nextDouble());
        }
        for (int j = 0; withDyads && j < units; j++) {
          Cell dyad = new Cell(ids.get(i), ids.get(j));
          double d = 1 + 2 * random.nextDouble();
          put("d", year, dyad, i == 3 && j == 5 ? Double.NaN : d);
          put(
              "flow",
              year,
              dyad,
              i == 2 || j == 2 ? Double.NaN : d - 2 + Math.sin(i + j) + 2 * random.nextGaussian());
          put(
              "flows",
              year,
              dyad,
              i == 2 || j == 2 ? Double.NaN : random.nextInt(6) + Math.rint(d));
          if (i < j) {
            put("u", year, dyad, 1 + 2 * random.nextDouble());
            put("tie", year, dyad, random.nextGaussian());
          }
        }
      }
    }
    cells.forEach((key, values) -> tables.put(key, table(values)));
  }

  /** A study of these series, with more keys. */
  static Study study(String more) {
    return StudyReader.read(new StringReader(SERIES + more), Path.of("s.yaml"));
  }

  private void put(String series, int year, Cell cell, double value) {
    Map<Cell, Double> table =
        cells.computeIfAbsent(new Inputs.Key(series, year), unused -> new TreeMap<>());
    if (!Double.isNaN(value)) {
      table.put(cell, value);
    }
  }

  List<Cell> cells(String series, int year) {
    return List.copyOf(cells.getOrDefault(new Inputs.Key(series, year), Map.of()).keySet());
  }

  Inputs inputs() {
    return inputs(tables);
  }

  /** With some cells of one table changed. */
  Inputs changed(String series, int year, List<Cell> moved, DoubleUnaryOperator change) {
    Inputs.Key key = new Inputs.Key(series, year);
    Map<Cell, Double> values = new TreeMap<>(cells.getOrDefault(key, Map.of()));
    moved.forEach(
        cell -> values.computeIfPresent(cell, (same, value) -> change.applyAsDouble(value)));
    Map<Inputs.Key, Table> all = new HashMap<>(tables);
    all.put(key, table(values));
    return inputs(all);
  }

  private static Inputs inputs(Map<Inputs.Key, Table> tables) {
    return new Inputs(NOW, tables, null, List.of(), true, NOW, List.of(), "");
  }

  private static Table table(Map<Cell, Double> values) {
    Table.Builder table = new Table.Builder();
    values.forEach(
        (cell, value) -> {
          CellState state = new CellState();
          state.offer(new CellEntry(0, cell, 0, "", value));
          table.add(cell, state);
        });
    return table.build();
  }
}
