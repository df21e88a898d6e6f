package io.spillover.spatial.internal.simulation;

import io.spillover.spatial.Dependence;
import io.spillover.spatial.FlowOptions;
import io.spillover.spatial.Simulation;
import io.spillover.spatial.Simulation.Family;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.spatial.Weights;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.lags.OdOperators;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.od.OdPeriod;
import io.spillover.spatial.internal.sarar.SpatialProcess;
import io.spillover.spatial.internal.support.Interrupts;
import io.spillover.spatial.internal.support.Messages;
import io.spillover.spatial.internal.weights.SpatialFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The data-generating process of a {@link Simulation}. Immutable. */
public final class Simulator {
  private static final String VARIANCE = "sigma2";

  private static final List<String> OD_TERMS =
      OdOperators.kinds(FlowOptions.DEFAULT).stream().map(Dependence::term).toList();

  private static final String DISPERSION = "dispersion";

  /** Counts beyond about 9·10¹⁵ are not whole numbers in a double. */
  private static final double MAX_MEAN = 1e14;

  private final Family family;
  private final UnaryOperator<double[]> lagMultiplier;
  private final UnaryOperator<double[]> errorMultiplier;
  private final double sigma;
  private final double dispersion;
  private final double[] index;

  /** See {@link Simulation#of}. */
  public Simulator(Family family, List<Term> terms, Slice slice, Map<String, Double> truth) {
    requireParameters(family, terms, truth);
    if (slice.hasExposure() && !isCount(family)) {
      throw new IllegalArgumentException("only counts take an exposure");
    }
    this.family = family;
    lagMultiplier =
        OD_TERMS.stream().anyMatch(truth::containsKey)
            ? odMultiplier(truth, slice)
            : multiplier(SpatialProcess.LAG, truth, slice, slice.weights());
    errorMultiplier = multiplier(SpatialProcess.ERROR, truth, slice, slice.errorWeights());
    sigma = Math.sqrt(truth.getOrDefault(VARIANCE, 1.0));
    dispersion = truth.getOrDefault(DISPERSION, 0.0);
    double[] xb = new double[slice.rows().size()];
    for (Term term : terms) {
      Vectors.addScaled(
          xb, truth.getOrDefault(term.name(), 0.0), TermColumns.of(slice, term.factors()));
    }
    index = Vectors.plus(lagMultiplier.apply(xb), 1, slice.offset());
    for (int i = 0; i < index.length; i++) {
      if (!Double.isFinite(index[i]) || (isCount(family) && index[i] > Math.log(MAX_MEAN))) {
        throw new IllegalArgumentException(
            "the mean overflows for " + slice.rows().label(i) + "; give smaller coefficients");
      }
    }
  }

  private static boolean isCount(Family family) {
    return family == Family.POISSON || family == Family.NEGATIVE_BINOMIAL;
  }

  private static List<String> required(Family family) {
    return switch (family) {
      case LINEAR -> List.of(VARIANCE);
      case NEGATIVE_BINOMIAL -> List.of(DISPERSION);
      case PROBIT, POISSON -> List.of();
    };
  }

  private static void requireParameters(
      Family family, List<Term> terms, Map<String, Double> truth) {
    List<String> known = new ArrayList<>(terms.stream().map(Term::name).toList());
    known.addAll(required(family));
    List<String> missing = known.stream().filter(name -> !truth.containsKey(name)).toList();
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException("give a true value for " + Messages.list(missing));
    }
    known.add(SpatialProcess.LAG);
    if (!isCount(family)) {
      known.add(SpatialProcess.ERROR);
      known.addAll(OD_TERMS);
    }
    for (String name : truth.keySet().stream().sorted().toList()) {
      double value = truth.getOrDefault(name, Double.NaN);
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            name + " is not in the model, which takes " + Messages.list(known));
      }
      boolean isScale = required(family).contains(name);
      if (!Double.isFinite(value) || (isScale && value < 0)) {
        throw new IllegalArgumentException(
            name + " is " + value + "; give a finite number" + (isScale ? ", 0 or more" : ""));
      }
    }
  }

  /** For dyads S = (I − ρ_d·W_d − ρ_o·W_o − ρ_w·W_w)⁻¹. */
  private static UnaryOperator<double[]> odMultiplier(Map<String, Double> truth, Slice slice) {
    if (!slice.rows().dyadic() || truth.getOrDefault(SpatialProcess.LAG, 0.0) != 0) {
      throw new IllegalArgumentException(
          "rho_d, rho_o and rho_w are for dyads, and spatial_lag is for units");
    }
    return OdPeriod.of(slice, FlowOptions.DEFAULT)
            .filter()
            .factor(OD_TERMS.stream().mapToDouble(term -> truth.getOrDefault(term, 0.0)).toArray())
        ::solve;
  }

  private static UnaryOperator<double[]> multiplier(
      String name, Map<String, Double> truth, Slice slice, @Nullable Weights weights) {
    double coefficient = truth.getOrDefault(name, 0.0);
    if (coefficient == 0) {
      return UnaryOperator.identity();
    }
    if (slice.rows().dyadic() || weights == null || weights.size() != slice.rows().size()) {
      throw new IllegalArgumentException(
          name + " needs one row for each unit, and weights among those rows");
    }
    return SpatialFilter.of(weights).multiplier(coefficient)::times;
  }

  public double[] index() {
    return index.clone();
  }

  public double[] draw(RandomGenerator random) {
    Interrupts.check();
    return switch (family) {
      case LINEAR -> latent(random);
      case PROBIT -> Arrays.stream(latent(random)).map(y -> y > 0 ? 1 : 0).toArray();
      case POISSON, NEGATIVE_BINOMIAL -> counts(random);
    };
  }

  private double[] latent(RandomGenerator random) {
    double[] noise = new double[index.length];
    Arrays.setAll(noise, i -> random.nextGaussian());
    return Vectors.plus(index, sigma, lagMultiplier.apply(errorMultiplier.apply(noise)));
  }

  /**
   * A negative binomial count is Poisson, with a mean times a gamma draw of mean 1 and variance α.
   */
  private double[] counts(RandomGenerator random) {
    double[] counts = new double[index.length];
    double shape = 1 / dispersion;
    for (int i = 0; i < counts.length; i++) {

      Interrupts.check();
      double gammaFactor =
          Double.isFinite(9 * shape) ? RandomVariates.gamma(shape, random) / shape : 1;
      counts[i] = RandomVariates.poisson(gammaFactor * StrictMath.exp(index[i]), random);
    }
    return counts;
  }
}
