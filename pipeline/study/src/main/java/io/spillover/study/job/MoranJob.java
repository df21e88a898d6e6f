package io.spillover.study.job;

import io.spillover.spatial.Moran;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.study.Digest;
import io.spillover.study.Shape;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warning;
import io.spillover.study.spec.MoranSpec;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Publishes global and local Moran's I over the units that have a value. */
public final class MoranJob extends DerivedJob {
  private final MoranSpec moranSpec;

  /** The units that have a value, with the row-normalised weights among them. */
  public record Observations(Rows rows, double[] values, Weights weights) {
    public static Observations of(MoranSpec moranSpec, Evaluator evaluator, int period) {
      Rows all = evaluator.rows(Shape.UNIT, period);
      double[] values = evaluator.values(moranSpec.of().expression(), period, all);
      int[] kept =
          IntStream.range(0, values.length).filter(unit -> !Double.isNaN(values[unit])).toArray();
      return new Observations(
          all.select(kept),
          IntStream.of(kept).mapToDouble(unit -> values[unit]).toArray(),
          Normalization.ROW.apply(evaluator.weights(moranSpec.weights(), period).among(kept)));
    }
  }

  public MoranJob(Study study, MoranSpec moranSpec) {
    super(study, "moran", moranSpec.name(), dependencies(moranSpec), settings(moranSpec));
    this.moranSpec = moranSpec;
  }

  public static Dependencies dependencies(MoranSpec moranSpec) {
    return moranSpec.of().dependencies().and(moranSpec.weights().dependencies());
  }

  public static String settings(MoranSpec moranSpec) {
    return Digest.of(
        moranSpec.of().text(), moranSpec.of().definition(), moranSpec.weights().definition());
  }

  @Override
  public Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    Observations observations =
        Observations.of(moranSpec, new Evaluator(study, inputs), inputs.period());
    Moran moran = Moran.of(observations.values(), observations.weights());
    List<String> units =
        Stream.concat(
                Stream.of(""),
                IntStream.range(0, observations.rows().size()).mapToObj(observations.rows()::label))
            .toList();
    List<Moran.Score> scores =
        Stream.concat(Stream.of(moran.global()), moran.local().stream()).toList();
    List<double[]> columns =
        Stream.<ToDoubleFunction<Moran.Score>>of(
                Moran.Score::statistic,
                Moran.Score::expected,
                Moran.Score::stdDev,
                Moran.Score::pValue)
            .map(column -> scores.stream().mapToDouble(column).toArray())
            .toList();
    ResultTable.Part part = new ResultTable.Part("", List.of(units), columns);
    return warned(
        result(ResultKind.MORAN, inputs, moran.message(), part), inputs, islands(observations));
  }

  /** A few islands are ordinary here, where they add only zeros to the sum. */
  private static List<Warning> islands(Observations observations) {
    Weights weights = observations.weights();
    List<String> islands =
        IntStream.range(0, weights.size())
            .filter(unit -> weights.rowStart(unit) == weights.rowStart(unit + 1))
            .mapToObj(observations.rows()::label)
            .toList();
    return 3 * islands.size() <= weights.size()
        ? List.of()
        : List.of(
            new Warning(
                Warning.Code.ISLANDS,
                islands.size(),
                weights.size(),
                "There is no neighbour with data for %s: %s. Check that the weights use the same ids, or list the 'units'."
                    .formatted(
                        Words.part(islands.size(), weights.size(), "unit"),
                        Words.few(islands, Words::quote))));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return failed(ResultKind.MORAN, inputs, problem);
  }
}
