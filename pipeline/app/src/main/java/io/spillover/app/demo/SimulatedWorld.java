package io.spillover.app.demo;

import io.spillover.app.console.Terminal;
import io.spillover.app.montecarlo.Geography;
import io.spillover.app.montecarlo.SampleGenerator;
import io.spillover.app.montecarlo.SimulatedFiles;
import io.spillover.app.montecarlo.TrueModel;
import io.spillover.spatial.Rows;
import io.spillover.study.Cell;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVPrinter;

/** The demo's world: real countries and borders, with made-up figures for ten years of months. */
public final class SimulatedWorld {
  private static final YearMonth FIRST = YearMonth.of(2010, 1);
  private static final int MONTHS = 120;

  /** Trade and disputes are among neighbours, and among great powers: every n-th country. */
  private static final int GREAT_POWER_EVERY = 8;

  private static final int SURGE_EVERY = 7;

  private static final TrueModel INCIDENTS =
      TrueModel.of(
          "negbin",
          "y ~ grievance + W(grievance) + wealth",
          Map.of(
              "(Intercept)",
              0.8,
              "grievance",
              0.5,
              "W(grievance)",
              0.3,
              "wealth",
              -0.25,
              "dispersion",
              0.2));
  private static final TrueModel DISPUTES =
      TrueModel.of(
          "probit",
          "y ~ origin(earlier) + border",
          Map.of("(Intercept)", -2.4, "origin(earlier)", 0.4, "border", 0.8));
  private static final TrueModel TRADE =
      TrueModel.of(
          "ols",
          "y ~ origin(wealth) + destination(wealth) + border",
          Map.of(
              "(Intercept)",
              2.0,
              "origin(wealth)",
              0.9,
              "destination(wealth)",
              0.7,
              "border",
              0.8));

  private static final String DESCRIPTION =
      """
      A SIMULATED world: real borders, but every figure is made up and says nothing of any country.
      The parameters that made it, for comparison with the refits (standard errors in brackets):
        conflict   probit  origin(lag(grievance,1)) 0.4  border 0.8
        gravity    ols     origin(wealth) 0.9  destination(wealth) 0.7  border 0.8
        violence   negbin  grievance 0.5  W(grievance) 0.3  wealth -0.25  dispersion 0.2
      Every seventh month, one country gets a surge of 25 incidents on top.
      """;

  private static final String STUDY =
      """
      # Simulated data: every figure is made up, and says nothing of any country.
      study: simulated-world
      period: month
      from: 2011-02
      units: member
      series:
        member: {shape: unit, kind: value, file: members.csv}
        wealth: {shape: unit, kind: value, file: countries.csv, time: month}
        grievance: {shape: unit, kind: value, file: countries.csv, time: month}
        border: {shape: directed, kind: value, absent: zero, file: pairs.csv, where: {border: 1}}
        relevant: {shape: directed, kind: value, file: pairs.csv}
        incidents: {shape: unit, kind: sum, file: incidents.csv, id: id, time: date}
        disputes: {shape: directed, kind: sum, file: disputes.csv, id: id, time: date}
        trade: {shape: directed, kind: value, file: trade.csv, time: month}
      variables:
        onset: disputes * relevant
      lags:
        nearby_incidents: {of: incidents, form: monadic, weights: border}
      models:
        violence:
          estimator: negbin
          formula: incidents ~ grievance + W(grievance) + wealth
          weights: border
          window: 12
        conflict:
          estimator: probit
          formula: onset ~ origin(lag(grievance, 1)) + border
          window: 6
        gravity:
          estimator: ols
          formula: log(trade) ~ origin(wealth) + destination(wealth) + border
      moran:
        clustering: {of: log1p(incidents), weights: border}
      forecasts:
        next_incidents: {of: incidents, weights: border, window: 24, horizon: 3, thresholds: [1, 10, 25]}
        dispute_risk: {model: conflict}
      # The months played are long past; without page_within their alerts would count as history.
      alerts:
        surge: {kind: surge, forecast: next_incidents, probability: 0.01, min_count: 10, page_within: 5200w}
        tension: {kind: risk, forecast: dispute_risk, above: 0.4, page_within: 5200w}
        hot_spot: {kind: hotspot, moran: clustering, min_size: 2, min_count: 10}
        shift: {kind: drift, model: violence}
      """;

  private final SplittableRandom random = new SplittableRandom(2010);
  private final Geography world = Geography.named("world");
  private final List<String> countries = world.units();
  private final SampleGenerator incidents = generator(INCIDENTS);
  private final SampleGenerator disputes = generator(DISPUTES);
  private final SampleGenerator trade = generator(TRADE);
  private final Rows dyads = trade.rows;
  private final double[] wealth = normalDraws(1);
  private final double[] longRunGrievance = normalDraws(0.9);
  private final double[] border = new double[dyads.size()];
  private final int[] relevant;
  private double[] grievance = longRunGrievance;
  private int nextId;

  private SimulatedWorld() {
    Set<String> borders =
        world.links().stream()
            .map(link -> new Cell(link.source(), link.target()).toString())
            .collect(Collectors.toSet());
    Arrays.setAll(border, row -> borders.contains(dyads.label(row)) ? 1 : 0);
    relevant =
        IntStream.range(0, dyads.size())
            .filter(
                row ->
                    border[row] > 0
                        || (dyads.source(row) % GREAT_POWER_EVERY == 0
                            && dyads.target(row) % GREAT_POWER_EVERY == 0))
            .toArray();
  }

  /** Writes the files, prints their true parameters, and returns the study's path. */
  public static Path write(Path directory, Terminal terminal) {
    try {
      new SimulatedWorld().write(Files.createDirectories(directory));
      Path study = Files.writeString(directory.resolve("study.yaml"), STUDY);
      terminal.print(DESCRIPTION + "Its study is " + study + "\n");
      return study;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Outputs(
      CSVPrinter countries, CSVPrinter incidents, CSVPrinter disputes, CSVPrinter trade) {}

  private void write(Path directory) throws IOException {
    try (CSVPrinter members =
            SimulatedFiles.csv(directory.resolve("members.csv"), List.of("unit", "member"));
        CSVPrinter pairs =
            SimulatedFiles.csv(
                directory.resolve("pairs.csv"), List.of("source", "target", "border", "relevant"));
        CSVPrinter attributes =
            SimulatedFiles.csv(
                directory.resolve("countries.csv"),
                List.of("unit", "month", "wealth", "grievance"));
        CSVPrinter events =
            SimulatedFiles.csv(directory.resolve("incidents.csv"), List.of("id", "date", "unit"));
        CSVPrinter disputeFile =
            SimulatedFiles.csv(
                directory.resolve("disputes.csv"), List.of("id", "date", "source", "target"));
        CSVPrinter flows =
            SimulatedFiles.csv(
                directory.resolve("trade.csv"), List.of("source", "target", "month", "trade"))) {
      for (String country : countries) {
        members.printRecord(country, 1);
      }
      for (int row : relevant) {
        pairs.printRecord(source(row), target(row), (int) border[row], 1);
      }
      for (int month = 0; month < MONTHS; month++) {
        writeMonth(
            FIRST.plusMonths(month),
            month % SURGE_EVERY == 0 ? random.nextInt(countries.size()) : -1,
            new Outputs(attributes, events, disputeFile, flows));
      }
    }
  }

  private void writeMonth(YearMonth month, int surging, Outputs out) throws IOException {
    double[] earlier = grievance;
    double[] shocks = normalDraws(0.25);
    grievance =
        IntStream.range(0, shocks.length)
            .mapToDouble(i -> 0.1 * longRunGrievance[i] + 0.9 * earlier[i] + shocks[i])
            .toArray();
    Map<String, double[]> variables =
        Map.of("wealth", wealth, "grievance", grievance, "earlier", earlier, "border", border);
    double[] counts = incidents.draw("", variables, random).response();
    double[] disputeOutcomes = disputes.draw("", variables, random).response();
    double[] logFlows = trade.draw("", variables, random).response();
    for (int i = 0; i < counts.length; i++) {
      out.countries().printRecord(countries.get(i), month, wealth[i], grievance[i]);
      for (int k = 0; k < counts[i] + (i == surging ? 25 : 0); k++) {
        out.incidents().printRecord(nextId++, day(month), countries.get(i));
      }
    }
    for (int row : relevant) {
      out.trade().printRecord(source(row), target(row), month, StrictMath.exp(logFlows[row]));
      if (disputeOutcomes[row] > 0) {
        out.disputes().printRecord(nextId++, day(month), source(row), target(row));
      }
    }
  }

  private SampleGenerator generator(TrueModel trueModel) {
    return new SampleGenerator(trueModel, world, RandomGenerator::nextGaussian, 1);
  }

  private double[] normalDraws(double standardDeviation) {
    return DoubleStream.generate(() -> standardDeviation * random.nextGaussian())
        .limit(countries.size())
        .toArray();
  }

  private LocalDate day(YearMonth month) {
    return month.atDay(1 + random.nextInt(month.lengthOfMonth()));
  }

  private String source(int row) {
    return countries.get(dyads.source(row));
  }

  private String target(int row) {
    return countries.get(dyads.target(row));
  }
}
