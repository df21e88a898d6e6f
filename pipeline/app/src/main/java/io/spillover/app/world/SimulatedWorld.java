package io.spillover.app.world;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.RandomDataGenerator;

/** The demo's world: 48 made-up states on a grid, over ten years of months, as CSV with a study. */
public final class SimulatedWorld {
  private static final int ROWS = 6;
  private static final int COLUMNS = 8;
  private static final int STATES = ROWS * COLUMNS;
  private static final YearMonth FIRST = YearMonth.of(2010, 1);
  private static final int MONTHS = 120;

  private static final String TRUTH =
      """
      A SIMULATED world: 48 made-up states, month by month. No figure here is about a real place.
      The parameters that made it, for comparison with the refits (standard errors in brackets):
        conflict   probit  origin(grievance) 0.3  destination(log(gdp)) -0.2  border 1.0
        gravity    ols     origin(log(gdp)) 0.9  destination(log(gdp)) 0.7  border 0.8
        violence   negbin  grievance 0.5  W(grievance) 0.3  log(gdp) -0.25  dispersion 0.4
      """;

  private static final String STUDY =
      """
      # Simulated data: no figure is about a real place.
      study: simulated-world
      period: month
      from: 2010-12
      units: gdp
      series:
        gdp: {shape: unit, kind: value, file: states.csv, time: month}
        grievance: {shape: unit, kind: value, file: states.csv, time: month}
        border: {shape: undirected, kind: value, absent: zero, file: borders.csv}
        incidents: {shape: unit, kind: sum, file: incidents.csv, id: id, time: date}
        disputes: {shape: directed, kind: sum, file: disputes.csv, id: id, time: date}
        trade: {shape: directed, kind: value, file: trade.csv, time: month}
      lags:
        nearby_incidents: {of: incidents, form: monadic, weights: border}
        rival_exports: {of: log(trade), form: specific-source, weights: border}
      models:
        violence:
          estimator: negbin
          formula: incidents ~ grievance + W(grievance) + log(gdp)
          weights: border
          window: 12
        conflict:
          estimator: probit
          formula: disputes ~ origin(grievance) + destination(log(gdp)) + border
          window: 12
        gravity:
          estimator: ols
          formula: log(trade) ~ origin(log(gdp)) + destination(log(gdp)) + border
      """;

  private final RandomDataGenerator random = new RandomDataGenerator(2010);
  private final double[] logGdp = new double[STATES];
  private final double[] grievance = new double[STATES];
  private final StringBuilder states = new StringBuilder("unit,month,gdp,grievance\n");
  private final StringBuilder incidents = new StringBuilder("id,date,unit\n");
  private final StringBuilder disputes = new StringBuilder("id,date,source,target\n");
  private final StringBuilder trade = new StringBuilder("source,target,month,trade\n");
  private int nextId;

  private SimulatedWorld() {
    Arrays.setAll(logGdp, state -> 3 + random.nextGaussian());
    Arrays.setAll(grievance, state -> random.nextGaussian());
  }

  /** Writes the files, says what is true of them, and returns the study's path. */
  public static Path write(Path directory, Terminal terminal) {
    SimulatedWorld world = new SimulatedWorld();
    IntStream.range(0, MONTHS).forEach(month -> world.live(FIRST.plusMonths(month)));
    try {
      Files.createDirectories(directory);
      Files.writeString(directory.resolve("states.csv"), world.states);
      Files.writeString(directory.resolve("incidents.csv"), world.incidents);
      Files.writeString(directory.resolve("disputes.csv"), world.disputes);
      Files.writeString(directory.resolve("trade.csv"), world.trade);
      Files.writeString(directory.resolve("borders.csv"), borders());
      Path study = Files.writeString(directory.resolve("study.yaml"), STUDY);
      terminal.print(TRUTH + "Its study is " + study + "\n");
      return study;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void live(YearMonth month) {
    Arrays.setAll(logGdp, state -> logGdp[state] + 0.002 + 0.02 * random.nextGaussian());
    Arrays.setAll(grievance, state -> 0.9 * grievance[state] + 0.44 * random.nextGaussian());
    for (int state = 0; state < STATES; state++) {
      row(states, name(state), month, Math.exp(logGdp[state]), grievance[state]);
      double nearby = neighbours(state).mapToDouble(other -> grievance[other]).average().orElse(0);
      double mean = Math.exp(1.5 + 0.5 * grievance[state] + 0.3 * nearby - 0.25 * logGdp[state]);
      // A Poisson whose mean is gamma with variance α·mean² is negative binomial with dispersion α.
      for (int count = random.nextPoisson(random.nextGamma(1 / 0.4, 0.4 * mean));
          count > 0;
          count--) {
        row(incidents, nextId++, day(month), name(state));
      }
      for (int other = 0; other < STATES; other++) {
        if (other != state) {
          meet(state, other, month);
        }
      }
    }
  }

  private void meet(int source, int target, YearMonth month) {
    double border = borders(source, target) ? 1 : 0;
    if (-2 + 0.3 * grievance[source] - 0.2 * logGdp[target] + border + random.nextGaussian() > 0) {
      row(disputes, nextId++, day(month), name(source), name(target));
    }
    row(
        trade,
        name(source),
        name(target),
        month,
        Math.exp(
            -2
                + 0.9 * logGdp[source]
                + 0.7 * logGdp[target]
                + 0.8 * border
                + random.nextGaussian()));
  }

  private LocalDate day(YearMonth month) {
    return month.atDay(1 + random.nextInt(month.lengthOfMonth()));
  }

  private static StringBuilder borders() {
    StringBuilder borders = new StringBuilder("source,target,border\n");
    IntStream.range(0, STATES)
        .forEach(
            state ->
                neighbours(state)
                    .filter(other -> other > state)
                    .forEach(other -> row(borders, name(state), name(other), 1)));
    return borders;
  }

  private static IntStream neighbours(int state) {
    return IntStream.range(0, STATES).filter(other -> borders(state, other));
  }

  private static boolean borders(int a, int b) {
    return Math.abs(a / COLUMNS - b / COLUMNS) + Math.abs(a % COLUMNS - b % COLUMNS) == 1;
  }

  private static String name(int state) {
    return "SIM-" + (char) ('A' + state / COLUMNS) + (state % COLUMNS + 1);
  }

  private static void row(StringBuilder file, Object... cells) {
    file.append(Stream.of(cells).map(String::valueOf).collect(joining(",", "", "\n")));
  }
}
