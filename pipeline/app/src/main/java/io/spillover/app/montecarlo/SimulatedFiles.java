package io.spillover.app.montecarlo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes one sample as CSV files, with a study that fits its model. */
public final class SimulatedFiles {
  private static final String MARKER = "# Simulated data.";

  private SimulatedFiles() {}

  /** Returns the study's path. */
  public static Path write(Path directory, SampleGenerator generator, long seed) {
    TrueModel trueModel = generator.trueModel;
    CandidateModel candidate = CandidateModel.of(trueModel.estimator().name(), trueModel);
    candidate.model(trueModel, generator.periods);
    List<SampleGenerator.Draw> draws = generator.draw(new SplittableRandom(seed));
    Path study = directory.resolve("study.yaml");
    try {
      Files.createDirectories(directory);
      boolean ours =
          Files.exists(study) && new String(Files.readAllBytes(study), UTF_8).startsWith(MARKER);
      for (String name : List.of("study.yaml", "links.csv", "units.csv", "dyads.csv")) {
        if (!ours && Files.exists(directory.resolve(name))) {
          throw new UserError(
              directory.resolve(name)
                  + " exists and was not simulated; name another directory with --out");
        }
      }
      try (CSVPrinter links =
          csv(directory.resolve("links.csv"), List.of("source", "target", "link"))) {
        for (Geography.Link link : generator.geography.links()) {
          links.printRecord(link.source(), link.target(), link.weight());
        }
      }
      write(directory.resolve("units.csv"), Rows.ofUnits(generator.rows.units()), trueModel, draws);
      if (trueModel.dyadic()) {
        write(directory.resolve("dyads.csv"), generator.rows, trueModel, draws);
      }
      return Files.writeString(
          study,
          MARKER
              + " Seed "
              + seed
              + "; true values "
              + trueModel.truth()
              + "\n"
              + candidate.study(trueModel, generator.periods));
    } catch (IOException e) {
      throw new UserError(
          "--out " + directory + " cannot be written; name a directory that you may write to", e);
    }
  }

  private static void write(
      Path file, Rows rows, TrueModel trueModel, List<SampleGenerator.Draw> draws)
      throws IOException {
    Map<String, Function<SampleGenerator.Draw, double[]>> columns = new LinkedHashMap<>();
    if (rows.dyadic() == trueModel.dyadic()) {
      columns.put("y", SampleGenerator.Draw::response);
    }
    trueModel
        .variables()
        .forEach(
            (name, dyadic) -> {
              if (dyadic == rows.dyadic()) {
                columns.put(name, draw -> requireNonNull(draw.variables().get(name)));
              }
            });
    try (CSVPrinter out =
        csv(
            file,
            Stream.concat(
                    rows.dyadic()
                        ? Stream.of("year", "source", "target")
                        : Stream.of("year", "unit"),
                    columns.keySet().stream())
                .toList())) {
      for (SampleGenerator.Draw draw : draws) {
        for (int row = 0; row < rows.size(); row++) {
          out.print(draw.period());
          out.print(rows.units().get(rows.source(row)));
          if (rows.dyadic()) {
            out.print(rows.units().get(rows.target(row)));
          }
          for (Function<SampleGenerator.Draw, double[]> column : columns.values()) {
            out.print(column.apply(draw)[row]);
          }
          out.println();
        }
      }
    }
  }

  public static CSVPrinter csv(Path file, List<String> header) throws IOException {
    CSVPrinter printer =
        CSVFormat.RFC4180
            .builder()
            .setRecordSeparator('\n')
            .get()
            .print(Files.newBufferedWriter(file));
    printer.printRecord(header);
    return printer;
  }
}
