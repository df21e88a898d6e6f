package io.spillover.benchmarks;

import io.spillover.app.montecarlo.Geography;
import io.spillover.app.montecarlo.SampleGenerator;
import io.spillover.app.montecarlo.SimulatedFiles;
import io.spillover.app.montecarlo.TrueModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes simulated studies of one model, each with data of its own.
 *
 * <p>The library caches factorisations by the content of the weights, and their ordering by the
 * pattern of links alone, so other values on the same links would not be new weights. New weights
 * are therefore the same map with its ids shuffled: a matrix of the same difficulty whose pattern
 * has not been seen. The ids are shuffled after the data are drawn, because drawing fills the same
 * caches.
 */
final class DataSets implements AutoCloseable {
  private static final Set<String> ID_COLUMNS = Set.of("unit", "source", "target");

  /** One for the process, so that two benchmarks share neither data nor weights. */
  private static final Random RANDOM = new Random(1);

  private final Path root = Files.createTempDirectory("spillover-benchmark");
  private final SampleGenerator generator;
  private final List<String> units;
  private final String keys;
  private final Map<String, String> keptIds;
  private int written;

  /**
   * The first three arguments are those of {@code spillover simulate}.
   *
   * @param keys further keys of the model, each followed by a comma
   */
  DataSets(String estimator, String weights, @Nullable String formula, String keys)
      throws IOException {
    Geography geography = Geography.named(weights);
    generator =
        new SampleGenerator(
            TrueModel.of(estimator, formula, Map.of()),
            geography,
            SampleGenerator.distribution("normal"),
            1);
    units = geography.units();
    this.keys = keys;
    keptIds = shuffledIds();
  }

  int units() {
    return units.size();
  }

  /** Returns the path of a study, which lasts until the next is written. */
  Path next(WeightsUse use) throws IOException {
    PathUtils.cleanDirectory(root);
    Path directory = root.resolve(Integer.toString(written++));
    Path study = SimulatedFiles.write(directory, generator, RANDOM.nextLong());
    Map<String, String> ids = use == WeightsUse.KEPT ? keptIds : shuffledIds();
    for (String name : List.of("links.csv", "units.csv", "dyads.csv")) {
      if (Files.exists(directory.resolve(name))) {
        replaceIds(directory.resolve(name), ids);
      }
    }
    return Files.writeString(
        study, Files.readString(study).replace("{estimator:", "{" + keys + " estimator:"));
  }

  @Override
  public void close() throws IOException {
    PathUtils.deleteDirectory(root);
  }

  private Map<String, String> shuffledIds() {
    List<String> shuffled = new ArrayList<>(units);
    Collections.shuffle(shuffled, RANDOM);
    Map<String, String> ids = new HashMap<>();
    IntStream.range(0, units.size()).forEach(unit -> ids.put(units.get(unit), shuffled.get(unit)));
    return ids;
  }

  private static void replaceIds(Path file, Map<String, String> ids) throws IOException {
    List<CSVRecord> rows = CSVParser.parse(Files.readString(file), CSVFormat.DEFAULT).getRecords();
    CSVRecord header = rows.get(0);
    try (CSVPrinter out = CSVFormat.DEFAULT.print(Files.newBufferedWriter(file))) {
      out.printRecord(header);
      for (CSVRecord row : rows.subList(1, rows.size())) {
        for (int column = 0; column < row.size(); column++) {
          String cell = row.get(column);
          out.print(ID_COLUMNS.contains(header.get(column)) ? ids.get(cell) : cell);
        }
        out.println();
      }
    }
  }
}
