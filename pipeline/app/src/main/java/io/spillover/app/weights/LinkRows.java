package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.CsvText;
import io.spillover.app.files.formats.Rows;
import io.spillover.study.Cell;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens a series' {@link LinkSource} as a table with the columns that the series names. */
public final class LinkRows implements Rows {
  private final List<String> header;
  private final Iterator<Tie> ties;
  private final List<Rows> tables;

  private LinkRows(LinkInput input, Stream<Tie> ties) {
    Series.Columns columns = input.series().columns();
    tables = input.tables();
    header =
        List.of(
            columns.source(), requireNonNull(columns.target()), requireNonNull(columns.value()));
    this.ties = ties.iterator();
  }

  /** Reads and checks the whole file. Links by distance are then made as they are asked for. */
  public static Rows open(Series series, LinkSource links, Path file) {
    String place = series.columns().place() + ": series." + series.name();
    LinkInput input = new LinkInput(series, file, place);
    return new LinkRows(input, ties(input, links));
  }

  /**
   * Reads a GAL or GWT file that no study names.
   *
   * @param place what an error names as the source of the path
   */
  public static void read(
      Path file, LinkSource.Format format, String place, ObjDoubleConsumer<Cell> links) {
    Series series =
        StudyReader.read(
                new StringReader("{study: s, series: {weights: {shape: directed, kind: value}}}"),
                Path.of(place))
            .series("weights");
    LinkInput input = new LinkInput(series, file, place);
    ties(input, new LinkSource.Listed(format, false, null, null))
        .forEach(
            tie -> {
              if (tie.value() < 0) {
                throw input.error(
                    tie.line(),
                    "the weight " + tie.value() + " is negative; give one of 0 or more");
              }
              links.accept(new Cell(tie.source(), tie.target()), tie.value());
            });
  }

  private static Stream<Tie> ties(LinkInput input, LinkSource links) {
    if (links instanceof LinkSource.Contiguity rule) {
      return MapLinks.of(input, rule);
    }
    if (links instanceof LinkSource.Located located) {
      return new DistanceLinks(input, Places.read(input, located)).by(located.rule());
    }
    LinkSource.Listed listed = (LinkSource.Listed) links;
    Numbering numbering = Numbering.of(input, listed);
    return switch (listed.format()) {
      case GAL -> GalFile.read(input, numbering);
      case GWT -> GwtFile.read(input, numbering, listed.binary());
      case MATRIX -> MatrixFile.read(input, numbering, listed.binary());
    };
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public @Nullable Row next() {
    if (!ties.hasNext()) {
      return null;
    }
    Tie tie = ties.next();
    StringBuilder value = new StringBuilder();
    CsvText.appendNumber(value, tie.value());
    return new Row(tie.line(), List.of(tie.source(), tie.target(), value.toString()));
  }

  @Override
  public void warnOfEncoding(Terminal terminal) {
    tables.forEach(table -> table.warnOfEncoding(terminal));
  }

  @Override
  public void close() {}
}
