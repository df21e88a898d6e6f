package io.spillover.app.montecarlo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.app.files.series.LinkFile;
import io.spillover.app.weights.LinkRows;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Weights;
import io.spillover.study.Cell;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.LinkSource;
import io.spillover.study.table.UnitSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Units, and the raw weights among them. */
public record Geography(List<String> units, List<Link> links) {
  private static final Pattern GRID = Pattern.compile("(lattice|queen):(\\d{1,4})x(\\d{1,4})");
  private static final Pattern RING = Pattern.compile("ring:(\\d{1,7})");
  private static final int MAX_UNITS = 1_000_000;

  /** A directed link. */
  public record Link(String source, String target, double weight) {}

  /** A built-in geography, or a file of links. */
  public static Geography named(String name) {
    Matcher grid = GRID.matcher(name);
    Matcher ring = RING.matcher(name);
    if (grid.matches()) {
      return grid(
          Integer.parseInt(grid.group(2)),
          Integer.parseInt(grid.group(3)),
          grid.group(1).equals("queen"));
    }
    if (ring.matches()) {
      List<String> ids = shuffledIds(Integer.parseInt(ring.group(1)));
      return of(
          ids,
          IntStream.range(0, ids.size())
              .boxed()
              .flatMap(i -> both(ids.get(i), ids.get((i + 1) % ids.size())))
              .toList());
    }
    if (name.equals("us-states")) {
      return of(List.of(), borders("us-states.csv"));
    }
    if (name.equals("world")) {
      return of(resource("countries.csv").map(row -> row[0]).toList(), borders("borders.csv"));
    }
    if (!Files.isRegularFile(Path.of(name))) {
      throw new UserError(
          "--weights "
              + Words.quote(name)
              + " is no file; give one, or lattice:20x20, queen:20x20, ring:100, us-states or"
              + " world");
    }
    List<Link> links = new ArrayList<>();
    ObjDoubleConsumer<Cell> add =
        (cell, weight) -> links.add(new Link(cell.source(), cell.target(), weight));
    LinkSource.Format.ofName(name)
        .ifPresentOrElse(
            format -> LinkRows.read(Path.of(name), format, "--weights", add),
            () -> LinkFile.read(Path.of(name), add));
    return of(List.of(), links);
  }

  /** Row-normalised. */
  Weights weights() {
    UnitSet unitSet = new UnitSet(units);
    return Normalization.ROW.apply(
        Weights.of(
            units.size(),
            unitSet.positionsOf(links.stream().map(Link::source).toList()),
            unitSet.positionsOf(links.stream().map(Link::target).toList()),
            links.stream().mapToDouble(Link::weight).toArray()));
  }

  private static Geography of(List<String> units, List<Link> links) {
    return new Geography(
        Stream.concat(
                units.stream(),
                links.stream().flatMap(link -> Stream.of(link.source(), link.target())))
            .distinct()
            .sorted(Ids.ORDER)
            .toList(),
        links);
  }

  private static Geography grid(int rows, int columns, boolean corners) {
    List<String> ids = shuffledIds(rows * columns);
    int[][] steps =
        corners ? new int[][] {{0, 1}, {1, 0}, {1, 1}, {1, -1}} : new int[][] {{0, 1}, {1, 0}};
    List<Link> links = new ArrayList<>();
    for (int cell = 0; cell < ids.size(); cell++) {
      for (int[] step : steps) {
        int row = cell / columns + step[0];
        int column = cell % columns + step[1];
        if (row < rows && column >= 0 && column < columns) {
          both(ids.get(cell), ids.get(row * columns + column)).forEach(links::add);
        }
      }
    }
    return of(ids, links);
  }

  /** The ids are shuffled, since the order of real ids says nothing about who is a neighbour. */
  private static List<String> shuffledIds(int count) {
    if (count < 3 || count > MAX_UNITS) {
      throw new UserError(
          "--weights has " + Words.count(count, "unit") + "; give 3 to " + MAX_UNITS);
    }
    List<String> ids =
        IntStream.rangeClosed(1, count)
            .mapToObj(Integer::toString)
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(ids, new Random(count));
    return ids;
  }

  private static Stream<Link> both(String a, String b) {
    return Stream.of(new Link(a, b, 1), new Link(b, a, 1));
  }

  private static List<Link> borders(String file) {
    return resource(file).flatMap(row -> both(row[0], row[1])).toList();
  }

  private static Stream<String[]> resource(String file) {
    try (InputStream bytes = requireNonNull(Geography.class.getResourceAsStream(file))) {
      return new String(bytes.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#")) // The credit.
          .skip(1)
          .map(line -> line.split(",", -1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
