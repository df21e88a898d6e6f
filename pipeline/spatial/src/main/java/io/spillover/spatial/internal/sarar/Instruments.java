package io.spillover.spatial.internal.sarar;

import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Collinearity;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.linalg.OrthonormalBasis;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The instruments H: the independent columns among the exogenous terms X, the sample's excluded
 * instruments, the lags WX … W^q·X and, if M is not W, M times X and those lags. The intercept and
 * the fixed effects are not lagged. With several weights, W stands for each in turn.
 */
public final class Instruments {
  private static final int MAX_LAGGED = 2000;

  private record Column(String name, double[] values) {
    Column lagged(String operator, SpatialProcess process) {
      return new Column(operator + "(" + name + ")", process.times(values));
    }
  }

  private final OrthonormalBasis span = new OrthonormalBasis(Collinearity.TOLERANCE);
  private final List<String> dropped = new ArrayList<>();
  private final Design design;
  private final int[] endogenous;
  private final int included;

  /** Excluded instruments are lagged along with X only if {@code lagExcluded}. */
  public Instruments(SararModel model, int powers, boolean lagExcluded) {
    design = model.design();
    SpatialProcess error = model.error();
    endogenous =
        IntStream.range(0, model.width() + model.lags().size())
            .filter(j -> j >= model.width() || design.isEndogenous(j))
            .toArray();
    List<Column> toLag = new ArrayList<>();
    for (int j = 0; j < model.width(); j++) {
      if (!design.isEndogenous(j)) {
        span.add(design.columns().get(j));
        if (design.isSlope(j)) {
          toLag.add(new Column(design.name(j), design.whole().columns().get(j)));
        }
      }
    }
    included = span.size();
    for (Term term : design.sample().instruments()) {
      Column column = new Column(term.name(), design.column(term));
      addIfIndependent(column);
      if (lagExcluded) {
        toLag.add(column);
      }
    }
    List<Column> power = List.copyOf(toLag);
    for (int q = 1; q <= powers; q++) {
      power = lagged(power, model);
      power.forEach(this::addIfIndependent);
      toLag.addAll(power);
    }
    if (error != null && !model.sharesWeights()) {
      toLag.forEach(column -> addIfIndependent(column.lagged("M", error)));
    }
  }

  /** Every lag of every column. */
  private static List<Column> lagged(List<Column> columns, SararModel model) {
    if (model.hasSeveralLags() && columns.size() * model.lags().size() > MAX_LAGGED) {
      throw new EstimationException(
          "The lags of lags make more than "
              + MAX_LAGGED
              + " instruments. Lower powers, or drop terms.");
    }
    List<Column> lagged = new ArrayList<>();
    for (SpatialProcess lag : model.lags()) {
      String operator = model.hasSeveralLags() ? lag.name().replace(SpatialProcess.LAG, "W") : "W";
      columns.forEach(column -> lagged.add(column.lagged(operator, lag)));
    }
    return lagged;
  }

  private void addIfIndependent(Column column) {
    if (!span.addIfIndependent(design.within(column.values))) {
      dropped.add(column.name);
    }
  }

  /** An orthonormal basis of H, which starts with that of the exogenous terms. */
  public OrthonormalBasis span() {
    return span;
  }

  /** The positions in Z of the columns that need instruments. */
  int[] endogenous() {
    return endogenous;
  }

  /** How many independent instruments are not terms of the model. */
  int excluded() {
    return span.size() - included;
  }

  /** A sentence that names the dependent instruments, or none. */
  public List<String> notes() {
    return dropped.isEmpty()
        ? List.of()
        : List.of("Instruments dropped as collinear with others: " + Messages.list(dropped) + ".");
  }

  /** The F statistic of the excluded instruments in a column's regression on H. */
  double firstStageF(double[] column) {
    double[] rest = column.clone();
    double[] coordinates = Vectors.removeProjection(rest, span.columns());
    double explained =
        IntStream.range(included, span.size())
            .mapToDouble(j -> coordinates[j] * coordinates[j])
            .sum();
    return explained
        / excluded()
        / (Vectors.dot(rest, rest) / (column.length - span.size() - design.absorbedRank()));
  }
}
