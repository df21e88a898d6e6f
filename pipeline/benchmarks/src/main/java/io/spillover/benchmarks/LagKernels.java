package io.spillover.benchmarks;

import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.SpatialLag.Exclusion;
import io.spillover.spatial.SpatialLag.Form;
import io.spillover.spatial.SpatialLag.Link;
import io.spillover.spatial.Weights;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One period's standardised lag on dense weights, with a tenth of the values missing. Each form has
 * its default options and its most costly: transposed links cost more than plain ones, and leaving
 * out both units more than any other exclusion.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
public class LagKernels {
  static final int UNITS = 200;

  @Param({
    "MONADIC KI NONE",
    "SPECIFIC_SOURCE KI NONE",
    "SPECIFIC_TARGET MJ NONE",
    "AGGREGATE_SOURCE IK NONE",
    "AGGREGATE_SOURCE KI BOTH_UNITS",
    "AGGREGATE_TARGET JM NONE",
    "AGGREGATE_TARGET MJ BOTH_UNITS",
    "DIRECTED_DYAD IK NONE",
    "DIRECTED_DYAD KI_PLUS_MJ BOTH_UNITS",
    "DIRECTED_DYAD KI_TIMES_MJ NONE",
    "DIRECTED_DYAD KI_TIMES_MJ BOTH_UNITS",
    "UNDIRECTED_DYAD IK NONE",
    "UNDIRECTED_DYAD KI_PLUS_MJ BOTH_UNITS",
    "UNDIRECTED_DYAD KI_TIMES_MJ NONE",
    "UNDIRECTED_DYAD KI_TIMES_MJ BOTH_UNITS"
  })
  public String options = "MONADIC IK NONE";

  private final SplittableRandom random = new SplittableRandom(1);
  private final int[] rows = IntStream.range(0, UNITS * UNITS).map(cell -> cell / UNITS).toArray();
  private final int[] columns = IntStream.range(0, rows.length).map(cell -> cell % UNITS).toArray();
  private final double[] dense = new double[rows.length];
  private Weights weights = Weights.of(UNITS, rows, columns, dense);
  private SpatialLag lag = parse(options);
  private double[] values = {};

  /** How many times the loop's sample goes into the cells of a whole lag. */
  static double samplesInAll(String options) {
    Form form = parse(options).form();
    return form == Form.MONADIC ? 1 : (UNITS - 1.0) / (form == Form.UNDIRECTED_DYAD ? 2 : 1);
  }

  private static SpatialLag parse(String options) {
    String[] words = options.split(" ", -1);
    return new SpatialLag(
        Form.valueOf(words[0]),
        Link.valueOf(words[1]),
        true,
        Exclusion.valueOf(words[2]),
        SpatialLag.Pairing.BOTH,
        SpatialLag.Isolates.ZERO);
  }

  /** New weights and values for every call, outside its timing. */
  @Setup(Level.Invocation)
  public void draw() {
    Arrays.setAll(dense, cell -> rows[cell] == columns[cell] ? 0 : random.nextExponential());
    weights = Weights.of(UNITS, rows, columns, dense);
    values = new double[lag.form() == Form.MONADIC ? UNITS : UNITS * UNITS];
    for (int cell = 0; cell < values.length; cell++) {
      boolean mirrored = lag.form() == Form.UNDIRECTED_DYAD && cell / UNITS > cell % UNITS;
      values[cell] =
          mirrored
              ? values[cell % UNITS * UNITS + cell / UNITS]
              : random.nextInt(10) == 0 ? Double.NaN : random.nextGaussian();
    }
  }

  /** Makes sure that both ways compute the same. */
  @Setup
  public void prepare() {
    lag = parse(options);
    draw();
    double[] fast = lag();
    double[] slow = pairwiseSample();
    for (int k = 0; k < slow.length; k++) {
      if (!(Math.abs(slow[k] - fast[cell(k)]) < 1e-12)) {
        throw new IllegalStateException(options + " differs from the loop in cell " + cell(k));
      }
    }
  }

  @Benchmark
  @Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
  @Measurement(iterations = 4, time = 300, timeUnit = TimeUnit.MILLISECONDS)
  public double[] lag() {
    return lag.apply(weights, values);
  }

  /** The definition, on as many cells as there are units; all of a dyad form take seconds. */
  @Benchmark
  @Warmup(iterations = 2, time = 400, timeUnit = TimeUnit.MILLISECONDS)
  @Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
  public double[] pairwiseSample() {
    PairwiseLoop loop = new PairwiseLoop(lag, UNITS, dense, values);
    return IntStream.range(0, UNITS).mapToDouble(k -> loop.at(cell(k))).toArray();
  }

  /** Each unit, or its dyad with the next, lesser first. */
  private int cell(int k) {
    return lag.form() == Form.MONADIC ? k : k + 1 < UNITS ? k * UNITS + k + 1 : k;
  }
}
