package io.spillover.app;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Thresholds, alerts and their review on a row of 40 named places, from 2001 to 2003. */
class CountAlertsTest {
  private static final int N = 40;
  private static final int MONTHS = 36;
  private static final int LAST = MONTHS - 1;
  private static final String STUDY =
      """
      study: s
      period: month
      from: 2003-11
      places: {map: map.geojson, unit_id: id, name: name}
      series:
        deaths: {shape: unit, kind: sum, file: units.csv, time: month, value: deaths}
        x: {shape: unit, kind: value, file: units.csv, time: month, value: x}
        w: {shape: undirected, kind: value, absent: zero, links: queen}
      moran:
        clustering: {of: log1p(deaths), weights: w}
      forecasts:
        next: {of: deaths, weights: w, window: 24, thresholds: [25, 1]}
      """;

  private final int[][] deaths = new int[MONTHS][N];
  private Workspace work;

  /** The first ten places have about 3 deaths a month, and the others none. */
  @BeforeEach
  void simulate(@TempDir Path directory) {
    RandomDataGenerator random = new RandomDataGenerator(5);
    Stream.of(deaths)
        .forEach(month -> Arrays.setAll(month, i -> i < 10 ? random.nextPoisson(3) : 0));
    String feature =
        """
        {"type": "Feature", "properties": {"id": "u%d", "name": "Place %1$d"}, "geometry":
         {"type": "Polygon", "coordinates": [[[%1$d,0], [%2$d,0], [%2$d,1], [%1$d,1], [%1$d,0]]]}}
        """;
    work =
        new Workspace(directory)
            .write(
                "map.geojson",
                IntStream.range(0, N)
                    .mapToObj(i -> feature.formatted(i, i + 1))
                    .collect(
                        joining(",", "{\"type\": \"FeatureCollection\", \"features\": [", "]}")));
  }

  private Workspace.Outcome fit(String study) {
    StringBuilder rows = new StringBuilder("month,unit,deaths,x");
    for (int t = 0; t < MONTHS; t++) {
      for (int i = 0; i < N; i++) {
        String x = t == LAST && i == 7 ? "" : Integer.toString((t + i) % 5);
        rows.append(
            " %s,u%s,%s,%s".formatted(YearMonth.of(2001, 1).plusMonths(t), i, deaths[t][i], x));
      }
    }
    Workspace.Outcome outcome = work.csv("units.csv", rows.toString()).study(study).fit();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private double probability(String period, int unit, int threshold) {
    return work.number("exceedances.csv", "next,%s,1,u%s,,,%s,".formatted(period, unit, threshold));
  }

  private double[] column(String file, String start, int column) {
    return work.lines(file, start).stream()
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .toArray();
  }

  @Test
  void shouldRaiseSurgesThatAreRareAndLargeAndReportTheRisesMissed() {
    deaths[LAST][20] = 1500;
    deaths[LAST][25] = 30;
    deaths[LAST][30] = 1;

    String out =
        fit(STUDY
                + """
                alerts:
                  a: {kind: surge, forecast: next, probability: 0.01, min_count: 25}
                  b: {kind: surge, forecast: next, probability: 1e-12, min_count: 25}
                  c: {kind: surge, forecast: next, probability: 0.01, min_count: 25, critical_count: 30}
                """)
            .out();

    assertThat(work.lines("alerts.csv", "a,")).hasSize(2);
    assertThat(work.lines("alerts.csv", "a,2003-12,u20,,,critical,1500,"))
        .singleElement()
        .asString()
        .contains(
            "Place 20 (u20): deaths reached 1,500 in 2003-12, after none in the 12 months before.",
            "Neighbours most exposed: Place 19, Place 21.")
        .endsWith("a/2003-12/u20");
    assertThat(work.lines("alerts.csv", "a,2003-12,u25,,,warning,30,")).hasSize(1);
    assertThat(work.lines("alerts.csv", "c,2003-12,u25,,,critical,30,")).hasSize(1);
    assertThat(out)
        .contains(
            "Alert rule 'a': 2 alerts in 2 periods (1.00 a period), 1 critical.",
            "It caught 2 of 2 rises (100%)",
            "    Place 25 (u25): 30 in 2003-12, after none in the 12 months before");
  }

  @Test
  void shouldRaiseASurgeExactlyBelowThePublishedProbability() {
    deaths[LAST][3] = 25;
    fit(STUDY);
    double published = probability("2003-12", 3, 25);

    fit(
        STUDY
            + """
            alerts:
              a: {kind: surge, forecast: next, probability: %s, min_count: 25}
              b: {kind: surge, forecast: next, probability: %s, min_count: 25}
            """
                .formatted(published * 1.001, published * 0.999));

    assertThat(work.lines("alerts.csv", "a,2003-12,u3,")).hasSize(1);
    assertThat(work.lines("alerts.csv", "b,")).isEmpty();
  }

  @Test
  void shouldWarnOfACountBeforeItsPeriod() {
    deaths[LAST][3] = 200;

    fit(STUDY + "alerts: {a: {kind: risk, forecast: next, threshold: 25, above: 0.3}}");

    assertThat(work.lines("alerts.csv", "a,")).hasSize(1);
    assertThat(work.number("alerts.csv", "a,2004-01,u3,,,warning,"))
        .isEqualTo(probability("2004-01", 3, 25));
    assertThat(work.read("fit/alerts.csv"))
        .contains("Place 3 (u3): the risk that deaths will reach 25 in 2004-01", "up from");
  }

  @Test
  void shouldScoreAndBinThePublishedProbabilities() {
    deaths[LAST][20] = 2;
    fit(STUDY);

    double[] errors = new double[N];
    Arrays.setAll(
        errors, i -> Math.pow(probability("2003-12", i, 1) - (deaths[LAST][i] > 0 ? 1 : 0), 2));
    String model = "next,2003-12,1,model,";
    assertThat(work.number("scores.csv", model + "brier_1,"))
        .isCloseTo(DoubleStream.of(errors).sum() / N, within(1e-12));
    assertThat(work.number("scores.csv", model + "onset_brier_1,"))
        .isCloseTo(DoubleStream.of(errors).skip(10).sum() / 30, within(1e-12));
    assertThat(work.number("scores.csv", model + "onset_n_1,")).isEqualTo(30);
    assertThat(work.number("scores.csv", "next,2003-12,1,zero,onset_average_precision_1,"))
        .isCloseTo(1.0 / 30, within(1e-12));
    assertThat(work.lines("scores.csv", model + "average_precision_25,")).isEmpty();

    String reliability = "next,2003-12,1,reliability,1,";
    assertThat(DoubleStream.of(column("calibration.csv", reliability, 4)).sum())
        .isCloseTo(
            IntStream.range(0, N).mapToDouble(i -> probability("2003-12", i, 1)).sum(),
            within(1e-9));
    assertThat(DoubleStream.of(column("calibration.csv", reliability, 5)).sum())
        .isEqualTo(work.number("scores.csv", model + "events_1,"));
    // Each of the 29 places that stayed at 0 spreads its mass over all ten bins.
    double[] pit = column("calibration.csv", "next,2003-12,1,pit,,", 5);
    assertThat(DoubleStream.of(pit).sum()).isCloseTo(N, within(1e-9));
    assertThat(DoubleStream.of(pit).boxed()).hasSize(10).allMatch(mass -> mass > 2.5);
  }

  @Test
  void shouldSplitTheMeanAndSayWhereACovariateIsMissing() {
    String err = fit(STUDY.replace("window: 24", "window: 24, covariates: [x]")).err();

    String row = "next,2004-01,1,u3,,,";
    assertThat(IntStream.range(0, 3).mapToDouble(k -> column("contributions.csv", row, k)[0]).sum())
        .isCloseTo(work.number("forecasts.csv", row), within(1e-9));
    assertThat(err).contains("the covariate 'x' is missing for 1 of 40 rows (3%): 'u7'");
  }

  @Test
  void shouldCountAPeriodAsReadyWithLessHistoryThanTheWindow() {
    fit(STUDY.replace("window: 24", "window: 60") + "alerts: {a: {kind: surge, forecast: next}}");

    assertThat(work.run("validate").out())
        .containsPattern("forecast +next +3 periods +none")
        .containsPattern("score +next +2 periods +none")
        .containsPattern("alert +a +2 periods +none");
  }

  @Test
  void shouldForecastThirtySixPeriodsFromTheLastCompleteOne() {
    fit(STUDY.replace("2003-11", "2006-12").replace("window: 24", "window: 24, horizon: 36"));

    assertThat(work.lines("forecasts.csv", "next,"))
        .hasSize(N)
        .allMatch(line -> line.startsWith("2006-12,36,"));
  }

  @Test
  void shouldJoinNeighbouringHotSpotsAndLeaveOutSmallOnes() {
    Arrays.fill(deaths[LAST], 0);
    Arrays.fill(deaths[LAST], 20, 25, 40);
    deaths[LAST][22] = 100;

    fit(
        STUDY.replace("2003-11", "2003-12")
            + """
            alerts:
              each: {kind: hotspot, moran: clustering, false_discovery_rate: 0.3}
              joined: {kind: hotspot, moran: clustering, false_discovery_rate: 0.3, min_size: 3}
              wide: {kind: hotspot, moran: clustering, false_discovery_rate: 0.3, min_size: 6}
              deadly: {kind: hotspot, moran: clustering, false_discovery_rate: 0.3, min_size: 1, min_count: 261}
            """);

    assertThat(work.lines("alerts.csv", "each,"))
        .hasSize(3)
        .anyMatch(line -> line.endsWith(",each/2003-12/u22"));
    assertThat(work.lines("alerts.csv", "joined,"))
        .singleElement()
        .asString()
        .startsWith("2003-12,u22,,,critical,180,19.5,")
        .contains(
            "Hot spot around Place 22 (u22): deaths came to 180 over 3 units",
            "Neighbours most exposed: Place 20, Place 24.")
        .endsWith("joined/2003-12/region of u22");
    assertThat(work.lines("alerts.csv", "wide,")).isEmpty();
    assertThat(work.lines("alerts.csv", "deadly,")).isEmpty();
  }
}
