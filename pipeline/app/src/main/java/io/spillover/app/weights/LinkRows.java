package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.geo.Contiguity;
import io.spillover.app.geo.UnitShape;
import io.spillover.study.Cell;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.Series;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.SortedSet;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens a series' {@link LinkSource} as a table with the columns that the series names. */
public final class LinkRows implements Rows {
  private final List<String> header;
  private final Iterator<Link> links;
  private final LinkInput input;

  private LinkRows(LinkInput input, Stream<Link> links) {
    Series.Columns columns = input.series().columns();
    this.input = input;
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
      Path file, LinkSource.Format format, String place, ObjDoubleConsumer<Cell> receiver) {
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
              receiver.accept(new Cell(link.source(), link.target()), link.value());
            });
  }

  private static Stream<Link> links(LinkInput input, LinkSource source) {
    if (source instanceof LinkSource.Contiguity rule) {
      return contiguity(input, rule);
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

  private static Stream<Link> contiguity(LinkInput input, LinkSource.Contiguity rule) {
    List<UnitShape> units = MapUnits.shapes(input, rule.unitId());
    if (units.stream().allMatch(unit -> unit.polygons().isEmpty())) {
      throw input.error(
          "has no polygons, so nothing can touch; for points, use links: nearest or band");
    }
    List<SortedSet<Integer>> neighbours = Contiguity.neighbours(units, rule.corners(), rule.snap());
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

  @Override
  public String name() {
    return input.path().toString();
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
    return new Row(
        link.line(),
        List.of(link.source(), link.target(), Numbers.text(link.value(), FileFormat.DETECTED)));
  }

  @Override
  public void warnOfEncoding(Terminal terminal) {
    input.tables().forEach(table -> table.warnOfEncoding(terminal));
  }

  @Override
  public void close() {}
}
