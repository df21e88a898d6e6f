package io.spillover.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.CountHistory;
import io.spillover.spatial.Predictive;
import io.spillover.spatial.internal.forecast.ForecastModel;
import io.spillover.spatial.internal.forecast.ForecastPrior;
import io.spillover.spatial.internal.forecast.ForecastWindow;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorCommandTest {
  private static final int UNITS = 40;
  private static final int WINDOW = 30;

  @TempDir Path directory;
  private final StringWriter messages = new StringWriter();
  private final Random random = new Random(7);

  /** The fitted means alone, with no further fit, must forecast a new panel of the same kind. */
  @ParameterizedTest
  @CsvSource({"2, 1000", "1000, 2"})
  void recoversTheDistributionOfSimulatedCounts(int size, int otherSize) throws IOException {
    writeStudy(panel(42, size));
    assertThat(run("--train-to=1942")).isZero();
    List<String> rows = Files.readAllLines(directory.resolve("prior.csv"));
    for (int column = 2; column < 2 + ForecastPrior.HORIZONS.size(); column++) {
      int at = column;
      ForecastModel model =
          new ForecastModel(
              rows.stream()
                  .skip(2)
                  .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[at]))
                  .toArray());
      ForecastWindow fresh = new ForecastWindow(CountHistory.of(panel(WINDOW, size), null));
      // Estimating a mean from 30 periods alone costs about 1/60.
      assertThat(divergence(model, fresh, size)).isLessThan(0.05);
      assertThat(divergence(model, fresh, otherSize)).isGreaterThan(0.2);
    }
  }

  @Test
  void writesTheBundledFormFromTrainingPeriodsAlone() throws IOException {
    double[][] counts = panel(32, 5);
    writeStudy(counts);
    assertThat(run("--train-to=1930")).isZero();
    List<String> first = Files.readAllLines(directory.resolve("prior.csv"));
    counts[30] = panel(1, 1)[0];
    writeStudy(counts);
    assertThat(run("--train-to=1930", "--test-to=1932")).isZero();
    assertThat(Files.readAllLines(directory.resolve("prior.csv"))).isEqualTo(first);
    assertThat(messages.toString()).containsPattern("held-out CRPS \\d+\\.\\d+, .* of 80 outcomes");

    assertThat(first.get(0))
        .contains("made-up counts: counts, 1 window of 30 periods, from 1901 to 1930");
    assertThat(first).contains("ONSET_RATE,HISTORY_LENGTH,0.00,0.00,0.00,0.00");
    String bundled =
        new String(
            ForecastPrior.class.getResourceAsStream("forecast-prior.csv").readAllBytes(), UTF_8);
    assertThat(form(first.stream())).isEqualTo(form(bundled.lines()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1  | --train-to=soon                | 'soon' is no period
          1  | --train-to=1930,1930           | one period for each study
          1  | --train-to=1920                | the 30 periods up to 1920 lack records
          1  | --train-to=1930 --test-to=1930 | must come after --train-to
          1  | --train-to=1930 --test-to=1931 | 1931 lacks counts or weights
          0  | --train-to=1930                | no window has a count above 0
          -1 | --train-to=1930                | a count cannot be negative
          """)
  void badInputIsExplained(int count, String options, String message) throws IOException {
    writeStudy(
        Stream.generate(() -> new double[] {count, count}).limit(WINDOW).toArray(double[][]::new));
    assertThat(run(options.split(" ", -1))).isEqualTo(2);
    assertThat(messages.toString()).contains("error: ", message);
    assertThat(directory.resolve("prior.csv")).doesNotExist();
  }

  private static List<String> form(Stream<String> lines) {
    return lines
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.replaceAll("-?\\d+\\.\\d\\d\\b", "x"))
        .toList();
  }

  /** The mean Kullback–Leibler divergence of the forecasts from negative binomial distributions. */
  private static double divergence(ForecastModel model, ForecastWindow window, int size) {
    double sum = 0;
    for (int unit = 0; unit < UNITS; unit++) {
      Predictive forecast = model.predict(window.features(unit, 1));
      PascalDistribution truth = truth(unit, size);
      for (int y = 0; y <= truth.inverseCumulativeProbability(1 - 1e-9); y++) {
        sum += truth.probability(y) * (truth.logProbability(y) + forecast.logScore(y));
      }
    }
    return sum / UNITS;
  }

  private static PascalDistribution truth(int unit, int size) {
    return new PascalDistribution(size, size / (size + 5.0 + unit));
  }

  private double[][] panel(int periods, int size) {
    return Stream.generate(
            () ->
                IntStream.range(0, UNITS)
                    .mapToDouble(
                        unit -> truth(unit, size).inverseCumulativeProbability(random.nextDouble()))
                    .toArray())
        .limit(periods)
        .toArray(double[][]::new);
  }

  private void writeStudy(double[][] counts) throws IOException {
    StringBuilder table = new StringBuilder("unit,year,events\n");
    for (int t = 0; t < counts.length; t++) {
      for (int unit = 0; unit < counts[t].length; unit++) {
        table.append("u" + unit + "," + (1901 + t) + "," + counts[t][unit] + "\n");
      }
    }
    Files.writeString(directory.resolve("counts.csv"), table);
    Files.writeString(directory.resolve("borders.csv"), "source,target,border\nu0,u1,1\n");
    Files.writeString(
        directory.resolve("study.yaml"),
        """
        study: counts
        period: year
        series:
          events: {shape: unit, kind: value, file: counts.csv, time: year}
          border: {shape: undirected, kind: value, file: borders.csv}
        forecasts:
          next: {of: events, weights: border, window: 30}
        """);
  }

  private int run(String... options) {
    Stream<String> always =
        Stream.of(
            "prior",
            directory.resolve("study.yaml").toString(),
            "--forecast=next",
            "--credit=made-up counts",
            "--out=" + directory.resolve("prior.csv"));
    PrintWriter writer = new PrintWriter(messages, true);
    return Tools.run(
        writer, writer, Stream.concat(always, Stream.of(options)).toArray(String[]::new));
  }
}
