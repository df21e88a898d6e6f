package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Restriction;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.inference.Coefficients;
import io.spillover.spatial.internal.linalg.CholeskyFactor;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.QrDecomposition;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.stats.StandardNormal;
import io.spillover.spatial.internal.weights.JointFilter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * ℓ = −(n/2)·ln 2πσ² + ln det(I − ΣλW) + ln det(I − ρM) − e′e/2σ², with e = (I − ρM)(y − Zδ), in
 * the parameters (β, λ, ρ, σ²) and under linear constraints. With fixed effects, e and n are those
 * that {@link Panel} leaves. Not thread-safe.
 *
 * <p>Every e lies in the span of Z, y, MZ and My. These are replaced once by their coordinates in
 * an orthonormal basis, after which nothing costs time in n, and no cross-product squares their
 * condition. The free β are <i>inner</i> parameters, found by least squares for given values of the
 * other free parameters, the <i>outer</i> ones.
 */
final class SararLikelihood {
  /** Some columns, and M times each. */
  private record Lagged(List<double[]> plain, List<double[]> lagged) {
    List<double[]> filtered(double rho) {
      return IntStream.range(0, plain.size())
          .mapToObj(j -> Vectors.plus(plain.get(j), -rho, lagged.get(j)))
          .toList();
    }
  }

  /** The filtered columns at one ρ, and a basis of the directions in which β may move. */
  record Filtered(double rho, List<double[]> columns, QrDecomposition inner) {}

  /**
   * Parameters whose inner part is at its best.
   *
   * @param gaussian ℓ without the log-determinants
   */
  record Point(double[] parameters, Filtered filtered, double[] residual, double gaussian) {}

  /**
   * Derivatives in the outer parameters, with the inner ones following.
   *
   * @param information minus the Hessian: the Schur complement of the inner block
   * @param innerResponse by outer parameter, minus the derivative of the inner coordinates
   */
  record Derivatives(double[] gradient, DMatrixRMaj information, double[][] innerResponse) {}

  private final SararModel model;
  private final SararDeterminants determinants;
  private final int rows;
  private final int variance;
  private final int length;
  private final Lagged data;
  private final Lagged inner;
  private final LinearConstraints constraints;
  private final int[] innerParameters;
  private final List<double[]> innerDirections;
  private Filtered latest;

  SararLikelihood(SararModel model, List<String> names, List<Restriction> restrictions) {
    this.model = model;
    determinants = new SararDeterminants(model);
    rows = model.degrees();
    variance = names.size() - 1;
    data = compress(model);
    length = data.plain.get(0).length;
    constraints =
        new LinearConstraints(
            restrictions,
            names,
            data.plain.stream().limit(model.width()).mapToDouble(Vectors::norm).toArray());
    innerParameters = constraints.free(0, model.width());
    innerDirections = IntStream.of(innerParameters).mapToObj(constraints::direction).toList();
    inner =
        new Lagged(
            innerDirections.stream().map(t -> along(data.plain, t)).toList(),
            innerDirections.stream().map(t -> along(data.lagged, t)).toList());
    latest = filter(0);
    Collinearity.requireIndependent(model.design(), latest.inner, innerParameters);
    if (restrictions.isEmpty()) {
      model.requireResidual(regressors(data.plain), response(data.plain));
    }
  }

  private static Lagged compress(SararModel model) {
    List<double[]> columns = new ArrayList<>(model.regressors());
    columns.add(model.design().response());
    OrthonormalBasis span = new OrthonormalBasis(1e-15);
    SpatialProcess error = model.error();
    List<double[]> plain = columns.stream().map(model::transformed).map(span::add).toList();
    List<double[]> lagged =
        columns.stream()
            .map(x -> error == null ? new double[0] : span.add(model.transformed(error.times(x))))
            .toList();
    return new Lagged(
        plain.stream().map(x -> Arrays.copyOf(x, span.size())).toList(),
        lagged.stream().map(x -> Arrays.copyOf(x, span.size())).toList());
  }

  private static List<double[]> regressors(List<double[]> columns) {
    return columns.subList(0, columns.size() - 1);
  }

  private static double[] response(List<double[]> columns) {
    return columns.get(columns.size() - 1);
  }

  /** Returns Zδ, for the δ at the head of the given parameters. */
  private double[] along(List<double[]> columns, double[] parameters) {
    return Vectors.combine(regressors(columns), parameters, length);
  }

  private double[] residual(List<double[]> columns, double[] parameters) {
    return Vectors.plus(response(columns), -1, along(columns, parameters));
  }

  private Filtered filter(double rho) {
    return new Filtered(rho, data.filtered(rho), QrDecomposition.of(inner.filtered(rho)));
  }

  LinearConstraints constraints() {
    return constraints;
  }

  /** Parameters that are 0, but for σ², which is that of least squares on the free terms. */
  double[] origin() {
    double[] parameters = new double[variance + 1];
    double[] rest = response(data.plain).clone();
    Vectors.removeProjection(rest, filter(0).inner.columns());
    parameters[variance] = Vectors.dot(rest, rest) / rows;
    return parameters;
  }

  /** Keeps the outer parameters and finds the best β; and the best σ², if nothing is tied to it. */
  Point profile(double[] outer) {
    double[] parameters = outer.clone();
    Arrays.fill(parameters, 0, model.width(), 0);
    parameters = constraints.complete(parameters);
    if (latest.rho != model.rho(parameters)) {
      latest = filter(model.rho(parameters));
    }
    double[] residual = residual(latest.columns, parameters);
    double[] beta =
        latest.inner.coefficients(Vectors.removeProjection(residual, latest.inner.columns()));
    for (int f = 0; f < beta.length; f++) {
      parameters[innerParameters[f]] = beta[f];
    }
    double squares = Vectors.dot(residual, residual);
    if (!constraints.involves(variance)) {
      parameters[variance] = squares / rows;
    }
    double s = parameters[variance];
    double gaussian =
        s > 0
            ? -rows * (StandardNormal.LOG_ROOT_TWO_PI + StrictMath.log(s) / 2) - squares / (2 * s)
            : Double.NEGATIVE_INFINITY;
    return new Point(constraints.complete(parameters), latest, residual, gaussian);
  }

  SararDeterminants determinants() {
    return determinants;
  }

  double value(Point point) {
    return point.gaussian + determinants.value(point.parameters);
  }

  /**
   * Along a direction t, e falls at the rate J = (I − ρM)Z·t_δ + Mu·t_ρ, and the only second
   * derivative of e is MZ, by δ and ρ. J is split into its parts within and beyond the inner span.
   */
  Derivatives derivatives(Point point, int[] outer) {
    double s = point.parameters[variance];
    double[] e = point.residual;
    double squares = Vectors.dot(e, e);
    QrDecomposition basis = point.filtered.inner;
    double[] laggedDisturbance = residual(data.lagged, point.parameters);
    double[] crossDerivative =
        basis.root().solve(inner.lagged.stream().mapToDouble(x -> Vectors.dot(x, e)).toArray());
    JointFilter.Derivatives curves = determinants.derivatives(point.parameters);
    int processes = curves.slopes().length;
    int count = outer.length;
    Derivatives result =
        new Derivatives(new double[count], new DMatrixRMaj(count, count), new double[count][]);
    double[][] t = IntStream.of(outer).mapToObj(constraints::direction).toArray(double[][]::new);
    double[][] beyond = new double[count][];
    double[] gain = new double[count];
    double[] secondOrder = new double[count];
    for (int a = 0; a < count; a++) {
      double rhoA = model.rho(t[a]);
      beyond[a] = Vectors.plus(along(point.filtered.columns, t[a]), rhoA, laggedDisturbance);
      double[] within = Vectors.removeProjection(beyond[a], basis.columns());
      result.innerResponse[a] = Vectors.plus(within, rhoA, crossDerivative);
      gain[a] = Vectors.dot(beyond[a], e) / s;
      secondOrder[a] =
          Vectors.dot(along(data.lagged, t[a]), e) - Vectors.dot(crossDerivative, within);
      double relativeVarianceA = t[a][variance] / s;
      result.gradient[a] = gain[a] + relativeVarianceA * (squares / s - rows) / 2;
      for (int p = 0; p < processes; p++) {
        result.gradient[a] += curves.slopes()[p] * t[a][model.width() + p];
      }
      for (int b = 0; b <= a; b++) {
        double rhoB = model.rho(t[b]);
        double relativeVarianceB = t[b][variance] / s;
        double byRho =
            rhoA * secondOrder[b]
                + rhoB * secondOrder[a]
                - rhoA * rhoB * Vectors.dot(crossDerivative, crossDerivative);
        double cell =
            (Vectors.dot(beyond[a], beyond[b]) + byRho) / s
                + relativeVarianceA * gain[b]
                + relativeVarianceB * gain[a]
                + relativeVarianceA * relativeVarianceB * (squares / s - rows / 2.0);
        for (int p = 0; p < processes; p++) {
          for (int q = 0; q < processes; q++) {
            cell -= curves.curvatures()[p][q] * t[a][model.width() + p] * t[b][model.width() + q];
          }
        }
        result.information.set(a, b, cell);
        result.information.set(b, a, cell);
      }
    }
    return result;
  }

  /**
   * The inverse of the observed information, by blocks; {@code root} is that of the outer block.
   */
  Coefficients coefficients(
      Point point, int[] outer, double[][] innerResponse, CholeskyFactor root) {
    double sigma = Math.sqrt(point.parameters[variance]);
    CholeskyFactor innerRoot = point.filtered.inner.root();
    return new Coefficients(
        point.parameters,
        g -> {
          double[] byInner =
              innerRoot.solve(
                  innerDirections.stream().mapToDouble(t -> Vectors.dot(g, t)).toArray());
          double[] byOuter = new double[outer.length];
          Arrays.setAll(
              byOuter,
              a ->
                  Vectors.dot(g, constraints.direction(outer[a]))
                      - Vectors.dot(innerResponse[a], byInner));
          return Vectors.joined(Vectors.scaled(sigma, byInner), root.solve(byOuter));
        });
  }
}
