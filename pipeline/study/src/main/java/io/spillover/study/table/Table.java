package io.spillover.study.table;

import io.spillover.spatial.Rows;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Category;
import io.spillover.study.Cell;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells of one series in one period that hold a record, in id order. Immutable. */
public final class Table {
  /** The period of records that have no time and so hold in every period. */
  public static final int EVERY_PERIOD = Integer.MIN_VALUE;

  public static final int MAX_UNITS = 1_000_000;
  public static final int MAX_CELLS = 25_000_000;

  private static final int FORMAT = 1;

  /** The whole encoding of {@link #OVERSIZE}. */
  private static final int OVERSIZE_FORMAT = 2;

  /** As {@link #FORMAT}, with a category's labels after the cells. */
  private static final int LABELLED_FORMAT = 3;

  /** Stands for any table past a limit, whose cells are not held. What reads it fails. */
  private static final Table OVERSIZE = new Builder().build();

  private final Rows rows;
  private final double[] values;
  private final int[] records;
  private final Map<Double, String> labels;
  private @Nullable String digest;
  private @Nullable UnitSet ids;

  private Table(Rows rows, double[] values, int[] records, Map<Double, String> labels) {
    this.labels = Collections.unmodifiableMap(labels);
    this.rows = rows;
    this.values = values;
    this.records = records;
  }

  /** The cells, over just those units that they name. */
  public Rows rows() {
    return rows;
  }

  /** The units that its cells name. */
  public synchronized UnitSet ids() {
    if (ids == null) {
      ids = new UnitSet(rows.units());
    }
    return ids;
  }

  /** One for each row; NaN is missing. Shared, so not to be changed. */
  public double[] values() {
    return values;
  }

  /** For a category, the label that each of its values stands for; otherwise empty. */
  public Map<Double, String> labels() {
    return labels;
  }

  /** How many of this period's records the row holds. */
  public int records(int row) {
    return records[row];
  }

  public boolean isEmpty() {
    return values.length == 0 && !isOversize();
  }

  @SuppressWarnings("ReferenceEquality")
  public boolean isOversize() {
    return this == OVERSIZE;
  }

  /** A fingerprint of the cells and their values. */
  public synchronized String digest() {
    if (digest == null) {
      digest = new Digest().add(content().toBytes()).hex();
    }
    return digest;
  }

  /** About how much heap it takes. */
  public long bytes() {
    return 200 + 20L * values.length + 120L * (rows.units().size() + labels.size());
  }

  /** These cells laid over earlier ones; where both have a cell, {@code merge(earlier, this)}. */
  public Table over(Table earlier, DoubleBinaryOperator merge) {
    if (isOversize() || earlier.isOversize()) {
      return OVERSIZE;
    }
    Builder both = new Builder();
    both.labels.putAll(earlier.labels);
    both.labels.putAll(labels);
    int i = 0;
    int j = 0;
    while (i < values.length || j < earlier.values.length) {
      int order =
          i == values.length
              ? 1
              : j == earlier.values.length ? -1 : cell(i).compareTo(earlier.cell(j));
      if (order > 0) {
        both.add(earlier.cell(j), earlier.values[j], 0);
      } else {
        both.add(
            cell(i),
            order == 0 ? merge.applyAsDouble(earlier.values[j], values[i]) : values[i],
            records[i]);
      }
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return both.build();
  }

  /** The same cells with other values, and no labels. */
  public Table map(DoubleUnaryOperator function) {
    return isOversize()
        ? this
        : new Table(rows, DoubleStream.of(values).map(function).toArray(), records, Map.of());
  }

  private Cell cell(int row) {
    return new Cell(
        rows.units().get(rows.source(row)),
        rows.dyadic() ? rows.units().get(rows.target(row)) : "");
  }

  public byte[] encode() {
    ByteWriter out = content();
    IntStream.of(records).forEach(out::varLong);
    return out.toBytes();
  }

  private ByteWriter content() {
    if (isOversize()) {
      return new ByteWriter().varLong(OVERSIZE_FORMAT);
    }
    ByteWriter out =
        new ByteWriter()
            .varLong(labels.isEmpty() ? FORMAT : LABELLED_FORMAT)
            .bool(rows.dyadic())
            .varLong(rows.units().size());
    rows.units().forEach(out::string);
    out.varLong(values.length);
    for (int row = 0; row < values.length; row++) {
      if (rows.dyadic()) {
        out.varLong(rows.source(row) - (row == 0 ? 0 : rows.source(row - 1)))
            .varLong(rows.target(row));
      }
      out.float64(values[row]);
    }
    if (!labels.isEmpty()) {
      out.varLong(labels.size());
      labels.values().forEach(out::string);
    }
    return out;
  }

  public static Table decode(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    int format = in.varInt();
    if (format == OVERSIZE_FORMAT) {
      return OVERSIZE;
    }
    if (format != FORMAT && format != LABELLED_FORMAT) {
      throw new UserError(
          "a stored table has format "
              + format
              + " and this version reads "
              + LABELLED_FORMAT
              + "; run the newer Spillover that wrote it");
    }
    boolean dyadic = in.bool();
    String[] units = new String[in.varInt()];
    Arrays.setAll(units, unit -> in.string());
    double[] values = new double[in.varInt()];
    int[] source = new int[values.length];
    int[] target = new int[values.length];
    for (int row = 0; row < values.length; row++) {
      if (dyadic) {
        source[row] = in.varInt() + (row == 0 ? 0 : source[row - 1]);
        target[row] = in.varInt();
      }
      values[row] = in.float64();
    }
    Map<Double, String> labels = new TreeMap<>();
    for (int left = format == FORMAT ? 0 : in.varInt(); left > 0; left--) {
      String label = in.string();
      labels.put(Category.code(label), label);
    }
    int[] records = new int[values.length];
    Arrays.setAll(records, row -> in.varInt());
    return new Table(
        dyadic ? Rows.ofDyads(List.of(units), source, target) : Rows.ofUnits(List.of(units)),
        values,
        records,
        labels);
  }

  /** Collects distinct cells in any order. */
  public static final class Builder {
    private record Pending(int source, int target, double value, int records) {}

    private final Map<String, Integer> seen = new HashMap<>();
    private final List<Pending> cells = new ArrayList<>();
    private final Map<Double, String> labels = new HashMap<>();
    private boolean dyadic;

    public void add(Cell cell, CellState state) {
      add(cell, state.value(), state.records());
      CellEntry latest = state.latest();
      if (latest != null && !latest.label().isEmpty() && !isPastALimit()) {
        labels.put(latest.value(), latest.label());
      }
    }

    private boolean isPastALimit() {
      return seen.size() > MAX_UNITS || cells.size() > MAX_CELLS;
    }

    private void add(Cell cell, double value, int records) {
      if (isPastALimit()) {
        return;
      }
      dyadic = !cell.target().isEmpty();
      int source = number(cell.source());
      cells.add(new Pending(source, dyadic ? number(cell.target()) : source, value + 0.0, records));
    }

    private int number(String unit) {
      return seen.computeIfAbsent(unit, unused -> seen.size());
    }

    public Table build() {
      if (isPastALimit()) {
        return OVERSIZE;
      }
      List<String> units = seen.keySet().stream().sorted(Ids.ORDER).toList();
      int[] rank = new int[units.size()];
      for (int i = 0; i < rank.length; i++) {
        rank[number(units.get(i))] = i;
      }
      cells.sort(
          Comparator.comparingLong(cell -> (long) rank[cell.source()] << 32 | rank[cell.target()]));
      Rows rows =
          dyadic
              ? Rows.ofDyads(
                  units,
                  cells.stream().mapToInt(cell -> rank[cell.source()]).toArray(),
                  cells.stream().mapToInt(cell -> rank[cell.target()]).toArray())
              : Rows.ofUnits(units);
      return new Table(
          rows,
          cells.stream().mapToDouble(Pending::value).toArray(),
          cells.stream().mapToInt(Pending::records).toArray(),
          usedLabels());
    }

    private Map<Double, String> usedLabels() {
      Map<Double, String> used = new TreeMap<>();
      if (!labels.isEmpty()) {
        cells.forEach(cell -> used.computeIfAbsent(cell.value(), labels::get));
      }
      return used;
    }
  }
}
