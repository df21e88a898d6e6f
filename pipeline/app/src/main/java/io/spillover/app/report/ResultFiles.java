package io.spillover.app.report;

import static java.util.Objects.requireNonNull;

import io.spillover.app.files.series.BadRow;
import io.spillover.app.files.series.SeriesSource;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Rows;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultTable;
import io.spillover.study.series.FileLayout;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Writes results, which must come sorted by name and period, into the result files. */
public final class ResultFiles implements AutoCloseable {
  private static final String ESTIMATE = "estimate,std_error,lower,upper,p_value";
  private static final String CELL = "unit,source,target";

  private final Path directory;
  private final Map<Name, CsvOutput> files = new EnumMap<>(Name.class);

  private enum Name {
    FITS("model,period,status,message,state,estimator"),
    COEFFICIENTS("model,period,term," + ESTIMATE),
    STATISTICS("model,period,statistic,value"),
    IMPACTS("model,period,variable,scale,effect," + ESTIMATE),
    PREDICTIONS("model,period,predictor," + CELL, ResultTable.Kind.PREDICTIONS),
    TABLES("series,period," + CELL, ResultTable.Kind.TABLES),
    LAGS("lag,period," + CELL, ResultTable.Kind.LAGS),
    SCENARIOS("scenario,period," + CELL, ResultTable.Kind.SCENARIOS),
    MORAN("name,period,unit", ResultTable.Kind.MORAN),
    FORECASTS("forecast,period,horizon," + CELL, ResultTable.Kind.FORECASTS),
    SCORES("forecast,period,horizon,method,metric", ResultTable.Kind.SCORES),
    SUMMARIES("scenario,period,over", ResultTable.Kind.SUMMARIES),
    DRAWS("model,period,chain,term", ResultTable.Kind.DRAWS),
    ALERTS("alert,period,unit,source,target,severity,observed,expected,message,id"),
    REJECTS("series,origin,reason,file,line,column,value");

    private final String header;

    Name(String header) {
      this.header = header;
    }

    Name(String labels, ResultTable.Kind numbers) {
      this(labels + "," + String.join(",", numbers.columns()));
    }
  }

  public ResultFiles(Study study, Path directory) {
    this.directory = directory;
    try {
      Files.createDirectories(directory);
      for (Name name : Name.values()) {
        Path file = directory.resolve(Words.of(name) + ".csv");
        checkIsNoInput(study, file);
        files.put(name, new CsvOutput(file, name.header));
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
    result.sheets().forEach(this::write);
    result.alerts().forEach(this::write);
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

  private void write(ResultTable sheet) {
    CsvOutput file = file(Name.valueOf(sheet.kind().name()));
    for (ResultTable.Part part : sheet.parts()) {
      Rows rows = part.rows();
      for (int row = 0; row < rows.size(); row++) {
        file.text(sheet.name()).text(sheet.period());
        if (!part.label().isEmpty()) {
          file.text(part.label());
        }
        String source = rows.units().get(rows.source(row));
        switch (sheet.kind()) {
          case MORAN, SUMMARIES, DRAWS -> file.text(source);
          case SCORES ->
              Stream.of(source.split(ResultTable.SCORE_SEPARATOR, 2)).forEach(file::text);
          default -> place(file, source, rows.dyadic() ? rows.units().get(rows.target(row)) : "");
        }
        for (double[] column : part.columns()) {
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

  /** The columns unit, source and target. */
  private static CsvOutput place(CsvOutput row, String source, String target) {
    return target.isEmpty()
        ? row.text(source).text("").text("")
        : row.text("").text(source).text(target);
  }

  /** Gives every file its name. Until then, those of an earlier run stand. */
  public void commit() {
    files.values().forEach(CsvOutput::commit);
  }

  @Override
  public void close() {
    files.values().forEach(CsvOutput::close);
  }

  private CsvOutput file(Name name) {
    return requireNonNull(files.get(name));
  }
}
