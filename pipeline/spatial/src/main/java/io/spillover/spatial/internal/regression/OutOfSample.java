package io.spillover.spatial.internal.regression;

import io.spillover.spatial.Fit;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Absorption;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.effects.Demeaner;
import io.spillover.spatial.internal.effects.Effects;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.effects.WithinBasis;
import io.spillover.spatial.internal.inference.InverseLink;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.optim.NewtonRaphson;
import io.spillover.spatial.internal.support.EstimationException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The expected response of rows that a single-index model was not fitted on.
 *
 * <p>To find their fixed effects, the new rows join the fitted ones with a weight of 0. The sum of
 * a row's effects is known only if every combination of effects and terms that vanishes in the
 * fitted rows also vanishes there.
 */
public final class OutOfSample {
  private static final double VANISHES = 1e-7;

  private OutOfSample() {}

  /** See {@link io.spillover.spatial.Estimator#predict}. */
  public static double[] of(Sample sample, Fit fit, Slice rows, InverseLink mean) {
    if (!sample.dummies().isEmpty()
        || sample.terms().stream()
            .flatMap(term -> term.factors().stream())
            .anyMatch(factor -> factor.role() == Regressor.Role.NEIGHBOURS)) {
      throw new IllegalArgumentException(
          "new rows have no dummies and no W(x); absorb the effects, and lag x yourself");
    }
    if (rows.hasExposure() != sample.lastSlice().hasExposure()) {
      throw new IllegalArgumentException(
          "the new rows must have an exposure if the sample has one, and not otherwise");
    }
    return EstimationException.asIllegalArgument(
        () -> {
          double[] index = rows.offset().clone();
          List<Term> terms = sample.terms();
          if (!sample.fixedEffects().isEmpty()) {
            boolean counts = mean == InverseLink.EXPONENTIAL;
            Design design =
                counts ? Absorption.ofCounts(sample, 0) : Absorption.ofLinear(sample, 0);
            terms = design.sample().terms();
            Vectors.addScaled(index, 1, effects(design, fit, rows, counts));
          }
          for (Term term : terms) {
            Vectors.addScaled(
                index, fit.coefficient(term.name()).value(), TermColumns.of(rows, term.factors()));
          }
          return Arrays.stream(index).map(mean::value).toArray();
        });
  }

  private static double[] effects(Design design, Fit fit, Slice rows, boolean counts) {
    Absorption absorption = design.absorption().orElseThrow();
    int fitted = design.rows();
    int added = rows.rows().size();
    double[] rest =
        counts
            ? Vectors.plus(
                new AbsorbedPoisson(design, NewtonRaphson.MAX_ITERATIONS).index(),
                -1,
                design.offset())
            : design.givenResponse();
    for (Term term : design.sample().terms()) {
      Vectors.addScaled(
          rest,
          -fit.coefficient(term.name()).value(),
          absorption.kept().select(design.column(term)));
    }
    Demeaner demeaner = new Demeaner(joinedEffects(design, rows));
    demeaner.weigh(Vectors.joined(Vectors.filled(fitted, 1), new double[added]));
    double[] residuals = Vectors.joined(rest, new double[added]);
    demeaner.demean(residuals, Demeaner.TIGHT);

    double[] probe = demeaner.effects().random(new SplittableRandom(0));
    demeaner.demean(probe, Demeaner.TIGHT);
    WithinBasis basis = new WithinBasis(demeaner);
    for (Term term :
        Stream.concat(design.sample().terms().stream(), absorption.omitted().stream()).toList()) {
      double[] column =
          Vectors.joined(
              absorption.kept().select(design.column(term)), TermColumns.of(rows, term.factors()));
      double size = Math.max(Vectors.maxAbs(column), Double.MIN_NORMAL);
      if (!basis.add(column)) {
        Arrays.setAll(probe, i -> Math.abs(probe[i]) + Math.abs(column[i]) / size);
      }
    }
    return IntStream.range(fitted, fitted + added)
        .mapToDouble(i -> Math.abs(probe[i]) < VANISHES ? -residuals[i] : Double.NaN)
        .toArray();
  }

  /** Those of the fitted rows, and then of the new ones. */
  private static Effects joinedEffects(Design design, Slice rows) {
    Sample sample = design.sample();
    Sample both =
        new Sample(
            sample.response(),
            sample.terms(),
            Stream.concat(sample.slices().stream(), Stream.of(rows)).toList(),
            sample.level(),
            sample.seed());
    int first = design.whole().rows();
    int[] used =
        IntStream.concat(
                IntStream.of(design.absorption().orElseThrow().kept().rows()),
                IntStream.range(first, first + rows.rows().size()))
            .toArray();
    return Effects.of(
        sample.fixedEffects().stream().map(by -> Groups.of(both, by).select(used)).toList());
  }
}
