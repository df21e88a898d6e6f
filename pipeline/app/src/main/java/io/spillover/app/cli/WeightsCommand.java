package io.spillover.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.batch.BatchTables;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.app.places.StudyPlaces;
import io.spillover.app.report.LimitedMessages;
import io.spillover.app.weights.WeightsWriter;
import io.spillover.spatial.Normalization;
import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.Quantity;
import io.spillover.study.reader.WeightsExpression;
import io.spillover.study.series.LinkSource;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.weights.LabelledWeights;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "weights", description = "Write a study's weights for one period as GAL or GWT.")
public final class WeightsCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The file to write; its name ends in .gal or .gwt.")
  private Path file;

  @Option(
      names = "--of",
      paramLabel = "EXPRESSION",
      description = "A dyadic expression, such as 'border * destination(gdp)'.")
  private @Nullable String expression;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "A model, whose weights are written as its fit uses them: among its rows, and"
              + " normalised.")
  private @Nullable String modelName;

  @Option(names = "--errors", description = "With --model: its error_weights.")
  private boolean ofErrors;

  @Option(
      names = "--normalize",
      paramLabel = "HOW",
      description = "With --of: row, minmax, spectral or none (the default).")
  private @Nullable Normalization normalization;

  @Option(
      names = "--period",
      paramLabel = "PERIOD",
      description = "Such as 1990 or 1990-03 (default: the last one published).")
  private @Nullable String periodLabel;

  @Option(
      names = "--ids",
      paramLabel = "FILE",
      description = "Number the units from 1, and write their ids to this CSV file.")
  private @Nullable Path idFile;

  private interface Content {
    void writeTo(Writer out) throws IOException;
  }

  @Override
  int run(Terminal terminal) {
    LinkSource.Format format =
        LinkSource.Format.ofName(file.toString())
            .orElseThrow(
                () ->
                    new UserError(
                        "--out " + file + " shows no format; end its name in .gal or .gwt"));
    Study study = StudyPlaces.read(studyFile.read(), terminal);
    BiFunction<Integer, TableResolver, LabelledWeights> chosen = chosen(study);
    LimitedMessages rejects = LimitedMessages.ofRejects(terminal);
    try (BatchTables tables = BatchTables.load(study, rejects::add, terminal)) {
      int period = period(tables.resolver().catalog());
      LabelledWeights labelled = chosen.apply(period, tables.resolver());
      WeightsWriter writer = new WeightsWriter(labelled, study.name(), idFile != null);
      refuseToReplaceInput(study);
      if (idFile != null) {
        write(idFile, writer::ids);
      }
      write(
          file,
          format == LinkSource.Format.GAL
              ? out -> writer.gal(out, terminal)
              : out -> writer.gwt(out, terminal));
      terminal.print(
          "Wrote %s among %s%s to %s."
              .formatted(
                  Words.count(labelled.weights().links(), "link"),
                  Words.count(labelled.units().size(), "unit"),
                  study.frequency() == Frequency.ALL
                      ? ""
                      : " in " + study.frequency().label(period),
                  file));
    }
    rejects.summarize();
    return rejects.isEmpty() ? SUCCESS : FAILURE;
  }

  private BiFunction<Integer, TableResolver, LabelledWeights> chosen(Study study) {
    if (expression != null && modelName == null && !ofErrors) {
      Quantity weights = WeightsExpression.read(study, studyFile.path(), expression, "--of");
      return (period, resolver) -> normalized(LabelledWeights.of(weights, period, resolver));
    }
    if (modelName == null || expression != null || normalization != null) {
      throw new UserError(
          "give either --of EXPRESSION, perhaps with --normalize, or --model NAME, perhaps with"
              + " --errors");
    }
    ModelSpec model = study.models().get(modelName);
    if (model == null) {
      throw new UserError(
          "--model: the study has no model "
              + Words.quote(modelName)
              + "; "
              + Words.suggest(modelName, study.models().keySet()));
    }
    if ((ofErrors ? model.weighting().errorWeights() : model.weighting().weights()) == null) {
      throw new UserError(
          "--model: '"
              + modelName
              + "' has no "
              + (ofErrors
                  ? "error_weights; leave out --errors"
                  : "weights; use --of, or --errors for its error_weights"));
    }
    return (period, resolver) -> LabelledWeights.of(model, ofErrors, period, resolver);
  }

  private LabelledWeights normalized(LabelledWeights raw) {
    try {
      return normalization == null
          ? raw
          : new LabelledWeights(raw.units(), normalization.apply(raw.weights()));
    } catch (IllegalArgumentException e) {
      throw new UserError("--normalize: " + e.getMessage(), e);
    }
  }

  private int period(TableCatalog catalog) {
    Frequency frequency = catalog.study().frequency();
    String label = periodLabel;
    if (label == null) {
      if (catalog.published().isEmpty()) {
        throw new UserError(
            "no record names a period; give --period, such as " + frequency.example());
      }
      return catalog.published().last();
    }
    if (frequency == Frequency.ALL) {
      throw new UserError("--period: the study is one cross-section; leave the option out");
    }
    return frequency
        .parse(label)
        .orElseThrow(
            () ->
                new UserError(
                    "--period "
                        + Words.quote(label)
                        + " is not a "
                        + Words.of(frequency)
                        + "; write it like "
                        + frequency.example()));
  }

  private void refuseToReplaceInput(Study study) {
    Set<Path> taken = new HashSet<>();
    taken.add(studyFile.path().toAbsolutePath().normalize());
    SeriesSource.allOf(study).stream()
        .flatMap(source -> source.files().stream())
        .forEach(input -> taken.add(input.toAbsolutePath().normalize()));
    PlaceSource places = study.placeSource();
    PlaceSource.MapKeys map = places == null ? null : places.map();
    if (map != null) {
      SeriesSource.of(map.properties())
          .files()
          .forEach(input -> taken.add(input.toAbsolutePath().normalize()));
    }
    for (Path output : idFile == null ? List.of(file) : List.of(file, idFile)) {
      if (!taken.add(output.toAbsolutePath().normalize())) {
        throw new UserError(
            output + " is one of the study's own files, or is named twice; write to another");
      }
    }
  }

  private static void write(Path path, Content content) {
    try (OutputStream bytes = Files.newOutputStream(path);
        Writer out =
            new BufferedWriter(
                new OutputStreamWriter(
                    path.toString().endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes,
                    UTF_8))) {
      content.writeTo(out);
    } catch (IOException e) {
      throw new UserError(
          path
              + " cannot be written; name a file in a directory that exists and that you may write"
              + " to",
          e);
    }
  }
}
