package io.spillover.study.job;

import io.spillover.spatial.Moran;
import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.study.Clustering;
import io.spillover.study.Digest;
import io.spillover.study.Shape;
import io.spillover.study.Study;
import io.spillover.study.expression.Reach;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Publishes global and local Moran's I over the units that have a value. */
final class MoranJob extends DerivedJob {
  private final Clustering clustering;

  /** The units that have a value, with the row-normalised weights among them. */
  record Field(Rows rows, double[] values, Weights weights) {
    static Field of(Clustering clustering, Evaluator evaluator, int period) {
      Rows all = evaluator.rows(Shape.UNIT, period);
      double[] values = evaluator.values(clustering.of().expression(), period, all);
      int[] kept =
          IntStream.range(0, values.length).filter(unit -> !Double.isNaN(values[unit])).toArray();
      return new Field(
          all.select(kept),
          IntStream.of(kept).mapToDouble(unit -> values[unit]).toArray(),
          Normalization.ROW.apply(evaluator.weights(clustering.weights(), period).among(kept)));
    }
  }

  MoranJob(Study study, Clustering clustering) {
    super(study, "moran", clustering.name(), reach(clustering), settings(clustering));
    this.clustering = clustering;
  }

  static Reach reach(Clustering clustering) {
    return clustering.of().reach().and(clustering.weights().reach());
  }

  static String settings(Clustering clustering) {
    return Digest.of(
        clustering.of().text(), clustering.of().definition(), clustering.weights().definition());
  }

  @Override
  Result compute(Inputs inputs) {
    if (!inputs.awaited().isEmpty()) {
      return Result.NOTHING;
    }
    Field field = Field.of(clustering, new Evaluator(study, inputs), inputs.period());
    Moran moran = Moran.of(field.values(), field.weights());
    List<String> units =
        Stream.concat(
                Stream.of(""),
                IntStream.range(0, field.rows().size()).mapToObj(field.rows()::label))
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
    return Result.of(
        Sheet.noted(
            Sheet.Kind.MORAN,
            name(),
            label(inputs.period()),
            List.of(new Sheet.Part("", Rows.ofUnits(units), columns)),
            moran.message()));
  }

  @Override
  public Result failure(Inputs inputs, String problem) {
    return Result.of(Sheet.failed(Sheet.Kind.MORAN, name(), label(inputs.period()), problem));
  }
}
