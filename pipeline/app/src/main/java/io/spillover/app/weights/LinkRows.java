package io.spillover.app.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.Numbers;
import io.spillover.app.files.formats.Rows;
import io.spillover.app.places.MapUnits;
import io.spillover.study.Cell;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Places;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToLongFunction;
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

  /**
   * Reads and checks the whole file, or takes the places if the file is the study's own. Links by
   * distance are then made as they are asked for.
   */
  public static Rows open(Study study, Series series, LinkSource source, Path file) {
    PlaceSource places = study.placeSource();
    if (places == null || !file.equals(places.study()) || source instanceof LinkSource.Listed) {
      return open(series, source, file);
    }
    LinkInput input =
        new LinkInput(series, file, series.columns().place() + ": series." + series.name());
    return new LinkRows(
        input,
        links(
            input,
            source,
            requireNonNull(study.places(), "the places have not been read"),
            places.line()));
  }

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
      MapUnits map = input.readMap(rule.unitId(), rule.crs());
      List<MapUnits.Unit> units = map.units();
      return contiguity(
          input,
          units.stream().map(MapUnits.Unit::id).toList(),
          unit -> units.get(unit).line(),
          map.neighbours(units, rule));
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

  private static Stream<Link> links(LinkInput input, LinkSource source, Places places, int line) {
    if (source instanceof LinkSource.Contiguity rule) {
      return contiguity(input, places.ids(), place -> line, places.neighbours(rule));
    }
    return new DistanceLinks(input, UnitLocations.of(input, places, line))
        .by(((LinkSource.Located) source).rule());
  }

  private static Stream<Link> contiguity(
      LinkInput input, List<String> ids, IntToLongFunction lines, List<int[]> neighbours) {
    return IntStream.range(0, ids.size())
        .boxed()
        .flatMap(
            i ->
                neighbours.get(i).length == 0
                    ? Stream.of(Link.island(lines.applyAsLong(i), ids.get(i)))
                    : IntStream.of(neighbours.get(i))
                        .filter(j -> j > i || !input.undirected())
                        .mapToObj(j -> new Link(lines.applyAsLong(i), ids.get(i), ids.get(j), 1)));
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
  public void warnOfGuesses(Terminal terminal) {
    input.warnings().forEach(warning -> warning.accept(terminal));
  }

  @Override
  public void close() {}
}
