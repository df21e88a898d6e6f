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
  private final Iterator<Link> links;
  private final List<Rows> tables;

  private LinkRows(LinkInput input, Stream<Link> links) {
    Series.Columns columns = input.series().columns();
    tables = input.tables();
    header =
        List.of(
            columns.source(), requireNonNull(columns.target()), requireNonNull(columns.value()));
    this.links = links.iterator();
  }

  /** Reads and checks the whole file. Links by distance are then made as they are asked for. */
  public static Rows open(Series series, LinkSource source, Path file) {
    String place = series.columns().place() + ": series." + series.name();
    LinkInput input = new LinkInput(series, file, place);
    return new LinkRows(input, links(input, source));
  }

  /**
   * Reads a GAL or GWT file that no study names.
   *
   * @param place what an error names as the source of the path
   */
  public static void read(
      Path file, LinkSource.Format format, String place, ObjDoubleConsumer<Cell> source) {
    Series series =
        StudyReader.read(
                new StringReader("{study: s, series: {weights: {shape: directed, kind: value}}}"),
                Path.of(place))
            .series("weights");
    LinkInput input = new LinkInput(series, file, place);
    links(input, new LinkSource.Listed(format, false, null, null))
        .forEach(
            link -> {
              if (link.value() < 0) {
                throw input.error(
                    link.line(),
                    "the weight " + link.value() + " is negative; give one of 0 or more");
              }
              source.accept(new Cell(link.source(), link.target()), link.value());
            });
  }

  private static Stream<Link> links(LinkInput input, LinkSource source) {
    if (source instanceof LinkSource.Contiguity rule) {
      return ContiguityLinks.of(input, rule);
    }
    if (source instanceof LinkSource.Located located) {
      return new DistanceLinks(input, UnitLocations.read(input, located)).by(located.rule());
    }
    LinkSource.Listed listed = (LinkSource.Listed) source;
    RecordNumbers recordNumbers = RecordNumbers.of(input, listed);
    return switch (listed.format()) {
      case GAL -> GalFile.read(input, recordNumbers);
      case GWT -> GwtFile.read(input, recordNumbers, listed.binary());
      case MATRIX -> MatrixFile.read(input, recordNumbers, listed.binary());
    };
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public @Nullable Row next() {
    if (!links.hasNext()) {
      return null;
    }
    Link link = links.next();
    StringBuilder value = new StringBuilder();
    CsvText.appendNumber(value, link.value());
    return new Row(link.line(), List.of(link.source(), link.target(), value.toString()));
  }

  @Override
  public void warnOfEncoding(Terminal terminal) {
    tables.forEach(table -> table.warnOfEncoding(terminal));
  }

  @Override
  public void close() {}
}
