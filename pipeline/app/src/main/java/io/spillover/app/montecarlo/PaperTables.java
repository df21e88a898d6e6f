package io.spillover.app.montecarlo;

import io.spillover.app.console.Terminal;
import java.util.List;
import java.util.Map;

/** The Monte Carlo design of Hays and Franzese (2009), Tables 1 and 2. */
public final class PaperTables {
  private static final String FORMULA = "y ~ x - 1";
  private static final List<Contender> CONTENDERS =
      List.of(
          new Contender("NS", "poisson", FORMULA, ""),
          new Contender("SLOC1", "poisson", FORMULA + " + W(y)", ""),
          new Contender("SLOC2", "poisson", FORMULA + " + W(log1p(y))", ""),
          new Contender("NLLS", "count-nlls", FORMULA, ""),
          new Contender("GMM", "count-gmm", FORMULA, ""));

  private PaperTables() {}

  /** The paper does not give the law of x; this one comes close to its figures. */
  public static void print(int trials, long seed, Terminal terminal) {
    Geography states = Geography.named("us-states");
    for (double rho : new double[] {0.3, 0.5}) {
      for (int periods : new int[] {2, 5}) {
        Generator generator =
            new Generator(
                Recipe.of("count-gmm", FORMULA, Map.of("x", 0.6, "spatial_lag", rho)),
                states,
                Generator.law("uniform:0.5,3.5"),
                periods);
        terminal.print(
            "Table "
                + (rho < 0.4 ? 1 : 2)
                + ", ρ = "
                + rho
                + ": "
                + new MonteCarlo(generator, CONTENDERS).run(trials, seed, terminal));
      }
    }
  }
}
