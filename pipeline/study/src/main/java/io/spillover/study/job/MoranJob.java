package io.spillover.study.job;

import io.spillover.spatial.Moran;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.study.Clustering;
import io.spillover.study.Digest;
import io.spillover.study.Shape;
import io.spillover.study.Study;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Publishes global and local Moran's I over the units that have a value. */
final class MoranJob extends DerivedJob {
  private final Clustering clustering;

  MoranJob(Study study, Clustering clustering) {
    super(
        study,
        "moran",
        clustering.name(),
        clustering.of().reach().and(clustering.weights().reach()),
        Digest.of(clustering.of().definition(), clustering.weights().definition()));
    this.clustering = clustering;
  }

  @Override
  Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    Evaluator evaluator = new Evaluator(study, inputs);
    Rows all = evaluator.rows(Shape.UNIT, inputs.period());
    double[] values = evaluator.values(clustering.of().expression(), inputs.period(), all);
    int[] kept =
        IntStream.range(0, values.length).filter(unit -> !Double.isNaN(values[unit])).toArray();
    Weights weights =
        Normalization.ROW.apply(
            evaluator.weights(clustering.weights(), inputs.period()).among(kept));
    Moran moran = Moran.of(IntStream.of(kept).mapToDouble(unit -> values[unit]).toArray(), weights);
    List<String> units =
        Stream.concat(Stream.of(""), IntStream.of(kept).mapToObj(all.units()::get)).toList();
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
    return Result.of(
        Sheet.noted(
            Sheet.Kind.MORAN,
            name(),
            label(inputs.period()),
            Rows.ofUnits(units),
            columns,
            moran.message()));
  }

  @Override
  Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.MORAN, name(), label(inputs.period()), problem));
  }
}
