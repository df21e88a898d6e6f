package io.spillover.app.weights;

import io.spillover.app.files.formats.Rows;
import io.spillover.study.Words;
import io.spillover.study.table.UnitSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a square matrix from a table. The row is the source, and the column the target. */
final class MatrixFile {

  /** What R calls the columns of a matrix that has no names. */
  private static final Pattern UNNAMED = Pattern.compile("[VX](\\d+)");

  /** The first cell is a label or a value, which shows only once the rows are counted. */
  private record Line(long number, String first, double[] rest) {}

  private final LinkInput input;
  private final List<Line> lines = new ArrayList<>();

  private boolean commaAlone;
  private boolean pointAlone;

  private MatrixFile(LinkInput input) {
    this.input = input;
  }

  static Stream<Link> read(LinkInput input, RecordNumbers recordNumbers, boolean binary) {
    MatrixFile file = new MatrixFile(input);
    List<String> header;
    try (Rows table = input.openTable(input.path())) {
      header = table.header();
      for (Rows.Row row = table.next(); row != null; row = table.next()) {
        file.lines.add(file.line(row.line(), row.cells()));
      }
    }
    return file.arrange(header, recordNumbers).links(binary);
  }

  private Square arrange(List<String> header, RecordNumbers recordNumbers) {
    if (lines.isEmpty()) {
      throw input.error("has no rows; give a square matrix with the units' ids above it");
    }
    if (header.size() == recordNumbers.units().size() && lines.size() == header.size() - 1) {
      lines.add(0, line(Math.max(1, lines.get(0).number() - 1), header));
      return new Square(recordNumbers.units(), recordNumbers.units(), false);
    }
    int n = lines.size();
    boolean rowLabels = header.size() > n || lines.get(0).rest().length >= n;
    // R leaves out the corner, and a spreadsheet may add empty columns.
    int skipped = header.size() > n ? 1 : 0;
    if (header.size() < n || !header.stream().skip(n + 1L).allMatch(String::isEmpty)) {
      throw input.error(
          "has %s under a header of %s; give a square matrix, with a column for each row"
              .formatted(Words.count(n, "row"), Words.count(header.size(), "cell")));
    }
    List<String> columns =
        header.stream().skip(skipped).limit(n).map(label -> input.unit(1, label)).toList();
    List<String> rows =
        rowLabels
            ? lines.stream().map(line -> input.unit(line.number(), line.first())).toList()
            : columns;
    if (!new HashSet<>(rows).containsAll(columns) && unnamed(columns)) {
      columns = rows;
    }
    requireSameUnits(rows, columns);
    UnaryOperator<String> id = recordNumbers.ids(new HashSet<>(rows), n);
    return new Square(rows.stream().map(id).toList(), columns.stream().map(id).toList(), rowLabels);
  }

  private static boolean unnamed(List<String> labels) {
    return IntStream.range(0, labels.size())
        .allMatch(
            k ->
                UNNAMED.matcher(labels.get(k)).matches()
                    && labels.get(k).substring(1).equals(Integer.toString(k + 1)));
  }

  private void requireSameUnits(List<String> rows, List<String> columns) {
    Set<String> unmatched = new HashSet<>(columns);
    for (int i = 0; i < rows.size(); i++) {
      if (!unmatched.remove(rows.get(i))) {
        throw input.error(
            lines.get(i).number(),
            "the unit "
                + Words.quote(rows.get(i))
                + " has no column of its own; give each unit one row and one column, or for a"
                + " matrix without ids, name a table of them as 'ids_from'");
      }
    }
  }

  private Line line(long number, List<String> cells) {
    return new Line(
        number,
        cells.get(0),
        IntStream.range(1, cells.size())
            .mapToDouble(k -> value(number, k, cells.get(k)))
            .toArray());
  }

  private double value(long line, int column, String cell) {
    if (input.series().isMissing(cell)) {
      return Double.NaN;
    }
    commaAlone |= cell.contains(",") && !cell.contains(".");
    pointAlone |= cell.contains(".") && !cell.contains(",");
    if (commaAlone && pointAlone && input.format().decimal() == null) {
      throw input.error(
          line,
          "some numbers up to "
              + Words.quote(cell)
              + " have commas and others points; add 'decimal: point' or 'decimal: comma'");
    }
    return input.number(line, cell, () -> "in column " + (column + 1));
  }

  /** The values, with the columns put in the order of the rows. */
  private final class Square {
    private final List<String> units;
    private final int[] place;

    Square(List<String> rows, List<String> columns, boolean rowLabels) {
      units = rows;
      int shift = rowLabels ? 0 : 1;
      place =
          IntStream.of(new UnitSet(columns).positionsOf(rows))
              .map(column -> column - shift)
              .toArray();
      int width = rows.size() - shift;
      for (Line line : lines) {
        if (line.rest().length < width
            || !DoubleStream.of(line.rest()).skip(width).allMatch(Double::isNaN)) {
          throw input.error(
              line.number(),
              "the row has %s for %s units; give one for each"
                  .formatted(Words.count(line.rest().length + (long) shift, "value"), rows.size()));
        }
      }
    }

    Stream<Link> links(boolean binary) {
      return IntStream.range(0, units.size()).boxed().flatMap(i -> row(i, binary));
    }

    private Stream<Link> row(int i, boolean binary) {
      long line = lines.get(i).number();
      List<Link> links = new ArrayList<>();
      for (int j = input.undirected() ? i : 0; j < units.size(); j++) {
        double value = cell(i, j, binary);
        if (input.undirected()) {
          // One triangle is enough.
          double back = cell(j, i, binary);
          if (Math.abs(value - back) > 0) {
            throw input.asymmetry(new Link(line, units.get(i), units.get(j), value), back);
          }
          value = Double.isNaN(value) ? back : value;
        }
        // The diagonal stays, so that every unit is named.
        if (value != 0 || i == j || !input.series().absentIsZero()) {
          links.add(new Link(line, units.get(i), units.get(j), value));
        }
      }
      return links.stream();
    }

    private double cell(int i, int j, boolean binary) {
      Line line = lines.get(i);
      double value = place[j] < 0 ? value(line.number(), 0, line.first()) : line.rest()[place[j]];
      return binary ? Math.abs(Math.signum(value)) : value;
    }
  }
}
