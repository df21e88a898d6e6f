package io.spillover.app.montecarlo;

import io.spillover.app.console.Terminal;
import java.util.List;
import java.util.Map;

/** The Monte Carlo design of Hays and Franzese (2009), Tables 1 and 2. */
public final class HaysFranzeseTables {
  private static final String FORMULA = "y ~ x - 1";
  private static final List<CandidateModel> CANDIDATES =
      List.of(
          new CandidateModel("NS", "poisson", FORMULA, ""),
          new CandidateModel("SLOC1", "poisson", FORMULA + " + W(y)", ""),
          new CandidateModel("SLOC2", "poisson", FORMULA + " + W(log1p(y))", ""),
          new CandidateModel("NLLS", "count-nlls", FORMULA, ""),
          new CandidateModel("GMM", "count-gmm", FORMULA, ""));

  private HaysFranzeseTables() {}

  /** The paper does not give the distribution of x; this one comes close to its figures. */
  public static void print(int trials, long seed, Terminal terminal) {
    Geography states = Geography.named("us-states");
    for (double rho : new double[] {0.3, 0.5}) {
      for (int periods : new int[] {2, 5}) {
        SampleGenerator generator =
            new SampleGenerator(
                TrueModel.of("count-gmm", FORMULA, Map.of("x", 0.6, "spatial_lag", rho)),
                states,
                SampleGenerator.distribution("uniform:0.5,3.5"),
                periods);
        terminal.print(
            "Table "
                + (rho < 0.4 ? 1 : 2)
                + ", ρ = "
                + rho
                + ": "
                + new MonteCarlo(generator, CANDIDATES).run(trials, seed, terminal));
      }
    }
  }
}
