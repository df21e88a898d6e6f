package io.spillover.benchmarks;

import io.spillover.spatial.Fit;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Times refits of each family of estimators, with kept weights and new weights in turn. */
final class RefitBenchmark {
  /** An estimator, and the {@code --weights} of its simulated data. */
  record Case(String estimator, String weights) {}

  static final List<Case> CASES =
      List.of(
          new Case("ols", "world"),
          new Case("negbin", "world"),
          new Case("threshold-tobit", "world"),
          new Case("count-gmm", "world"),
          new Case("count-gmm", "lattice:159x159"),
          new Case("s2sls", "lattice:55x55"),
          new Case("od-ml", "us-states"),
          new Case("od-probit", "lattice:5x5"),
          new Case("od-tobit", "lattice:5x5"));

  private static final int LEAST_FITS = 3;

  private RefitBenchmark() {}

  /** Each case warms up for {@code span}, and is then measured for as long. */
  static void run(List<Case> cases, Duration span, PrintStream out) throws IOException {
    MarkdownTable table =
        new MarkdownTable(
            out, "Estimator", "Map", "Units", "Kept weights", "New weights", "Fits", "Not `ok`");
    for (Case one : cases) {
      try (DataSets data = new DataSets(one.estimator(), one.weights(), null, "")) {
        Round.repeat(data, span, 1);
        Round timed = Round.repeat(data, span, LEAST_FITS);
        table.row(
            "`" + one.estimator() + "`",
            "`" + one.weights() + "`",
            Timings.rounded(data.units()),
            timed.kept.describe(),
            timed.fresh.describe(),
            Integer.toString(timed.kept.count() + timed.fresh.count()),
            Integer.toString(timed.notOk));
      }
    }
  }

  private static final class Round {
    private final Timings kept = new Timings();
    private final Timings fresh = new Timings();
    private int notOk;

    static Round repeat(DataSets data, Duration span, int leastFits) throws IOException {
      Round round = new Round();
      Instant end = Instant.now().plus(span);
      while (round.kept.count() < leastFits || Instant.now().isBefore(end)) {
        round.add(round.kept, TimedFit.of(data.next(WeightsUse.KEPT)));
        round.add(round.fresh, TimedFit.of(data.next(WeightsUse.NEW)));
      }
      return round;
    }

    private void add(Timings timings, TimedFit timed) {
      timings.add(timed.millis());
      notOk += timed.fit().status() == Fit.Status.OK ? 0 : 1;
    }
  }
}
