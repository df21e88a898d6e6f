package io.spillover.study.weights;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Shape;
import io.spillover.study.UserError;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.evaluation.ModelFitter;
import io.spillover.study.evaluation.SampleBuilder;
import io.spillover.study.expression.Dependencies;
import io.spillover.study.expression.Quantity;
import io.spillover.study.job.DerivedJob;
import io.spillover.study.result.Result;
import io.spillover.study.spec.ModelSpec;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One period's weights, with the units of their rows. */
public record LabelledWeights(List<String> units, Weights weights) {
  /**
   * An expression's values among the existing units.
   *
   * @throws UserError if the data do not allow it
   */
  public static LabelledWeights of(Quantity weights, int period, TableResolver resolver) {
    return evaluated(
        weights.dependencies(), period, resolver, evaluator -> of(weights, period, evaluator));
  }

  /**
   * A model's weights as its fit uses them: among the rows that have all values, and normalised.
   *
   * @param ofErrors for its error weights; the model must have those that are asked for
   * @throws UserError if the data do not allow it
   */
  public static LabelledWeights of(
      ModelSpec model, boolean ofErrors, int period, TableResolver resolver) {
    Study study = resolver.catalog().study();
    return evaluated(
        new ModelFitter(study, model).dependencies(),
        period,
        resolver,
        evaluator -> {
          Slice slice = new SampleBuilder(study, model, evaluator).sample(period).lastSlice();
          Rows rows = slice.rows();
          return new LabelledWeights(
              rows.dyadic()
                  ? rows.units()
                  : IntStream.range(0, rows.size()).mapToObj(rows::label).toList(),
              requireNonNull(ofErrors ? slice.errorWeights() : slice.weights()));
        });
  }

  static LabelledWeights of(Quantity weights, int period, Evaluator evaluator) {
    return new LabelledWeights(
        evaluator.rows(Shape.UNIT, period).units(), evaluator.weights(weights, period));
  }

  /** The tables that something reads for a period, gathered as a job's are. */
  static Inputs gather(Dependencies dependencies, int period, TableResolver resolver) {
    return new DerivedJob(resolver.catalog().study(), "weights", "", dependencies, "") {
      @Override
      public Result compute(Inputs inputs) {
        return Result.NOTHING;
      }

      @Override
      public Result failure(Inputs inputs, String problem) {
        return Result.NOTHING;
      }
    }.gather(period, resolver);
  }

  private static LabelledWeights evaluated(
      Dependencies dependencies,
      int period,
      TableResolver resolver,
      Function<Evaluator, LabelledWeights> step) {
    Inputs inputs = gather(dependencies, period, resolver);
    if (!inputs.awaited().isEmpty()) {
      throw new UserError(
          "there are no records of "
              + inputs.awaited().get(0)
              + "; add them, or choose another period");
    }
    try {
      return step.apply(new Evaluator(resolver.catalog().study(), inputs));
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
