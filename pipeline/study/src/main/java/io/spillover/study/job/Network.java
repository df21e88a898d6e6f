package io.spillover.study.job;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Model;
import io.spillover.study.Shape;
import io.spillover.study.Study;
import io.spillover.study.UserError;
import io.spillover.study.expression.Quantity;
import io.spillover.study.expression.Reach;
import io.spillover.study.table.Archive;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One period's weights, with the units of their rows. */
public record Network(List<String> units, Weights weights) {
  /**
   * An expression's values among the existing units.
   *
   * @throws UserError if the data do not allow it
   */
  public static Network of(Quantity weights, int period, Archive archive) {
    return evaluated(weights.reach(), period, archive, evaluator -> of(weights, period, evaluator));
  }

  /**
   * A model's weights as its fit uses them: among the rows that have all values, and normalised.
   *
   * @param ofErrors for its error weights; the model must have those that are asked for
   * @throws UserError if the data do not allow it
   */
  public static Network of(Model model, boolean ofErrors, int period, Archive archive) {
    Study study = archive.catalog().study();
    return evaluated(
        new SharedFits(study, model).reach(),
        period,
        archive,
        evaluator -> {
          List<Slice> slices = new SampleBuilder(study, model, evaluator).sample(period).slices();
          Slice slice = slices.get(slices.size() - 1);
          Rows rows = slice.rows();
          return new Network(
              rows.dyadic()
                  ? rows.units()
                  : IntStream.range(0, rows.size()).mapToObj(rows::label).toList(),
              requireNonNull(ofErrors ? slice.errorWeights() : slice.weights()));
        });
  }

  static Network of(Quantity weights, int period, Evaluator evaluator) {
    return new Network(
        evaluator.rows(Shape.UNIT, period).units(), evaluator.weights(weights, period));
  }

  /** The tables that something reads for a period, gathered as a job's are. */
  static Inputs gather(Reach reach, int period, Archive archive) {
    return new DerivedJob(archive.catalog().study(), "weights", "", reach, "") {
      @Override
      Result compute(Inputs inputs) {
        return Result.NOTHING;
      }

      @Override
      public Result failure(Inputs inputs, String problem) {
        return Result.NOTHING;
      }
    }.gather(period, archive);
  }

  private static Network evaluated(
      Reach reach, int period, Archive archive, Function<Evaluator, Network> step) {
    Inputs inputs = gather(reach, period, archive);
    if (!inputs.awaited().isEmpty()) {
      throw new UserError(
          "there are no records of "
              + inputs.awaited().get(0)
              + "; add them, or choose another period");
    }
    try {
      return step.apply(new Evaluator(archive.catalog().study(), inputs));
    } catch (DataProblem e) {
      throw new UserError(String.valueOf(e.getMessage()), e);
    }
  }

  /** The units whose rows are empty. */
  public List<String> islands() {
    return IntStream.range(0, units.size())
        .filter(unit -> weights.rowStart(unit) == weights.rowStart(unit + 1))
        .mapToObj(units::get)
        .toList();
  }
}
