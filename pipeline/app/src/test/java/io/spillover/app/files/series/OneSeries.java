package io.spillover.app.files.series;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Table;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * What reading the series x of a study gives.
 *
 * @param records the current ones, sorted, each as its period, its cell and its value
 */
public record OneSeries(
    List<String> records, RowCounts counts, List<String> warnings, List<String> rejects) {

  /** {@code top} is the study's settings, and {@code keys} are those of the series. */
  public static OneSeries read(Workspace work, String top, String keys) {
    Study study = work.study("study: s\n" + top + "\nseries:\n  x: {" + keys + "}\n").study();
    StringWriter messages = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(messages), new PrintWriter(messages));
    List<String> rejects = new ArrayList<>();
    List<String> records = new ArrayList<>();
    try (SeriesFile file =
        SeriesFile.read(
            study,
            SeriesSource.of(study.series("x")),
            row -> rejects.add(row.describe()),
            terminal)) {
      for (int period : file.current().periods()) {
        String label =
            period == Table.EVERY_PERIOD ? "all" : file.series().frequency().label(period);
        file.current()
            .forEach(
                period,
                entry -> records.add(label + " " + entry.cell() + " " + text(entry.value())));
      }
      return new OneSeries(
          records.stream().sorted().toList(),
          file.counts(),
          messages.toString().lines().filter(line -> line.startsWith("warning: ")).toList(),
          rejects);
    }
  }

  private static String text(double value) {
    return Double.isNaN(value)
        ? "NA"
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
