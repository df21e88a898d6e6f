package io.spillover.app.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.app.files.series.BadRow;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Grouping;
import io.spillover.spatial.Impact;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.result.Column;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warning;
import io.spillover.study.result.Warnings;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes results, which must come sorted by name and period, into the result files. */
public final class ResultFiles implements AutoCloseable {
  private static final String ESTIMATE = "estimate,std_error,lower,upper,p_value";

  private final Path directory;
  private final ModelComparison comparison;

  /** Several kinds of job give them, so they do not come in order. */
  private final List<Warnings> warnings = new ArrayList<>();

  private final Map<String, CsvOutput> files = new LinkedHashMap<>();

  /** The files of fits, alerts, warnings and rejects. Every {@link ResultKind} has one as well. */
  private enum Name {
    FITS("model,period,status,message,state,estimator"),
    COEFFICIENTS("model,period,term," + ESTIMATE),
    STATISTICS("model,period,statistic,value"),
    COVARIANCES("model,period,term,other_term,covariance"),
    IMPACTS("model,period,variable,scale,effect," + ESTIMATE),

    ALERTS("alert,period,unit,source,target,severity,observed,expected,message,id"),
    WARNINGS("code,name,period,count,message,subject,total"),
    REJECTS("series,origin,reason,file,line,column,value");

    private final String header;

    Name(String header) {
      this.header = header;
    }
  }

  public ResultFiles(Study study, Path directory) {
    this.directory = directory;
    comparison =
        new ModelComparison(
            model ->
                Stream.ofNullable(study.models().get(model))
                    .flatMap(spec -> spec.fixedEffects().stream())
                    .map(Grouping::toString)
                    .collect(joining(", ")));
    try {
      Files.createDirectories(directory);
      for (Name name : Name.values()) {
        open(study, Words.of(name), name.header);
      }
      for (ResultKind kind : ResultKind.values()) {
        String columns = kind.columns().stream().map(Column::name).collect(joining(","));
        open(study, Words.of(kind), kind.subject().column() + ",period," + columns);
      }
    } catch (IOException e) {
      close();
      throw new UserError(
          "--out "
              + directory
              + " cannot be written ("
              + e.getClass().getSimpleName().replace("Exception", "")
              + "); name a directory that you may write to",
          e);
    } catch (UserError e) {
      close();
      throw e;
    }
  }

  private void open(Study study, String name, String header) throws IOException {
    Path file = directory.resolve(name + ".csv");
    checkIsNoInput(study, file);
    files.put(name, new CsvOutput(file, header));
  }

  private void checkIsNoInput(Study study, Path file) throws IOException {
    for (Series series : study.series().values()) {
      FileLayout layout = series.columns().layout();
      Stream<Path> codes =
          Stream.ofNullable(layout.recoding())
              .flatMap(recoding -> Stream.ofNullable(recoding.lookup()))
              .map(Recoding.Lookup::file);
      for (Path input : Stream.concat(SeriesSource.of(series).files().stream(), codes).toList()) {
        if (Files.exists(input) && Files.exists(file) && Files.isSameFile(input, file)) {
          throw new UserError(
              "--out "
                  + directory
                  + " would overwrite "
                  + input
                  + ", a file of series '"
                  + series.name()
                  + "'; name another directory");
        }
      }
    }
  }

  public Path directory() {
    return directory;
  }

  public void write(Result result) {
    result.tables().forEach(this::write);
    result.alerts().forEach(this::write);
    Optional.ofNullable(result.warnings()).ifPresent(warnings::add);
    if (result.report() != null) {
      write(result.report());
    }
  }

  public void write(BadRow row) {
    file(Name.REJECTS)
        .text(row.series())
        .text(row.origin())
        .text(row.rejection().reason())
        .text(row.file())
        .text(row.line())
        .text(row.rejection().column())
        .text(row.rejection().value())
        .endRow();
  }

  private void write(FitReport report) {
    Fit fit = report.fit();
    comparison.add(report);
    Function<Name, CsvOutput> row = name -> file(name).text(report.model()).text(report.period());
    row.apply(Name.FITS)
        .text(Words.of(fit.status()))
        .text(fit.message())
        .text(report.state())
        .text(report.estimator())
        .endRow();
    fit.coefficients()
        .forEach(
            coefficient ->
                end(row.apply(Name.COEFFICIENTS).text(coefficient.term()), coefficient.estimate()));
    List<String> terms = fit.terms();
    int[] shown =
        IntStream.range(0, Math.min(terms.size(), FitReport.MAX_COVARIED))
            // A refit that was published as JSON holds fewer.
            .filter(j -> (j + 1) * (j + 2) / 2 <= fit.covariance().length)
            .filter(j -> !FitReport.isDummy(terms.get(j)))
            .toArray();
    for (int j : shown) {
      for (int k : shown) {
        row.apply(Name.COVARIANCES)
            .text(terms.get(j))
            .text(terms.get(k))
            .number(fit.covariance(j, k))
            .endRow();
      }
    }
    fit.statistics()
        .forEach(
            statistic ->
                row.apply(Name.STATISTICS)
                    .text(statistic.name())
                    .number(statistic.value())
                    .endRow());
    for (Impact impact : fit.impacts()) {
      end(
          row.apply(Name.IMPACTS)
              .text(impact.variable())
              .text(Words.of(impact.scale()))
              .text(Words.of(impact.effect())),
          impact.estimate());
    }
  }

  private static void end(CsvOutput row, Estimate estimate) {
    row.number(estimate.value())
        .number(estimate.stdError())
        .number(estimate.lower())
        .number(estimate.upper())
        .number(estimate.pValue())
        .endRow();
  }

  private void write(ResultTable table) {
    CsvOutput file = file(table.kind());
    for (ResultTable.Part part : table.parts()) {
      for (int row = 0; row < part.size(); row++) {
        file.text(table.name()).text(table.period());
        if (!part.variant().isEmpty()) {
          file.text(part.variant());
        }
        for (List<String> column : part.keys()) {
          file.text(column.get(row));
        }
        for (double[] column : part.values()) {
          file.number(column[row]);
        }
        file.endRow();
      }
    }
  }

  private void write(DetectedAlert alert) {
    place(
            file(Name.ALERTS).text(alert.alert()).text(alert.period()),
            alert.cell().source(),
            alert.cell().target())
        .text(alert.severity())
        .number(alert.observed())
        .number(alert.expected())
        .text(alert.message())
        .text(alert.id())
        .endRow();
  }

  private void write(Warnings about) {
    for (Warning warning : about.list()) {
      file(Name.WARNINGS)
          .text(Words.of(warning.code()))
          .text(about.name())
          .text(about.period())
          .number((double) warning.count())
          .text(warning.message())
          .text(about.subject())
          .number((double) warning.total())
          .endRow();
    }
  }

  /** The columns unit, source and target. */
  private static CsvOutput place(CsvOutput row, String source, String target) {
    return target.isEmpty()
        ? row.text(source).text("").text("")
        : row.text("").text(source).text(target);
  }

  /** Gives every file its name. Until then, those of an earlier run stand. */
  public void commit() {
    warnings.stream()
        .sorted(Comparator.comparing(Warnings::qualifiedName).thenComparing(Warnings::period))
        .forEach(this::write);
    files.values().forEach(CsvOutput::commit);
    writeText("models.md", comparison.markdown());
    writeText("models.tex", comparison.latex());
  }

  private void writeText(String name, String text) {
    try {
      Files.writeString(directory.resolve(name), text);
    } catch (IOException e) {
      throw new UserError(
          directory.resolve(name) + " cannot be written; check its rights, and the free space", e);
    }
  }

  @Override
  public void close() {
    files.values().forEach(CsvOutput::close);
  }

  private CsvOutput file(Enum<?> name) {
    return requireNonNull(files.get(Words.of(name)));
  }
}
