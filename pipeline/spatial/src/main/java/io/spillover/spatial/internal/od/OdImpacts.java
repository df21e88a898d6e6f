package io.spillover.spatial.internal.od;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.TermColumns;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.BlockSolve;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.sparse.SelectedInverse;
import io.spillover.spatial.internal.support.Workers;
import io.spillover.spatial.internal.weights.ConnectedComponents;
import io.spillover.spatial.internal.weights.WeightMatrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The average effects of each variable in one period, through G = A⁻¹.
 *
 * <p>Let D be the derivative of a term by a regressor. When every unit's value moves in turn, row i
 * gains (G·D)ᵢ in all. A <i>component</i> is the part of that, for every row, that comes from one
 * place: the row's source, its target, or other units; for a row's own regressor, the row itself or
 * others. An effect is Σβ times the mean of a component, each row weighted by the slope of its
 * response.
 */
public final class OdImpacts {
  /** Numbers solved for at once: 64 MiB. */
  private static final int MAX_BLOCK = 1 << 23;

  /** Identifies an effect. */
  private record Key(String variable, Effect effect) {}

  /** Terms with the same role and derivative share their components. */
  private record TermDerivative(Role role, double[] derivative, int firstComponent) {}

  private record Part(int term, int component) {}

  private final OdPeriod period;
  private final OdFilter filter;
  private final ConnectedComponents groups;
  private final boolean selfDyads;
  private final List<TermDerivative> derivatives = new ArrayList<>();
  private final Map<Key, List<Part>> parts = new LinkedHashMap<>();
  private int componentCount;

  public OdImpacts(List<Term> terms, OdPeriod period) {
    this.period = period;
    filter = period.filter();
    groups = ConnectedComponents.of(period.units());
    selfDyads = IntStream.range(0, period.rows().size()).anyMatch(period::isSelfDyad);
    Map<String, Map<Effect, List<Part>>> byVariable = new LinkedHashMap<>();
    for (int term = 0; term < terms.size(); term++) {
      List<Regressor> factors = terms.get(term).factors();
      for (Regressor regressor : factors.stream().distinct().toList()) {
        double[] derivative =
            period.masked(TermColumns.derivative(period.slice(), factors, regressor));
        int component = termDerivative(regressor.role(), derivative).firstComponent;
        Map<Effect, List<Part>> effects =
            byVariable.computeIfAbsent(regressor.variable(), unused -> new EnumMap<>(Effect.class));
        for (Effect effect : effects(regressor.role())) {
          Part part = new Part(term, component++);
          effects.computeIfAbsent(effect, unused -> new ArrayList<>()).add(part);
          effects.computeIfAbsent(Effect.TOTAL, unused -> new ArrayList<>()).add(part);
        }
      }
    }
    byVariable.forEach(
        (variable, effects) ->
            effects.forEach((effect, list) -> parts.put(new Key(variable, effect), list)));
  }

  private TermDerivative termDerivative(Role role, double[] derivative) {
    for (TermDerivative known : derivatives) {
      if (known.role == role && Arrays.equals(known.derivative, derivative)) {
        return known;
      }
    }
    TermDerivative termDerivative = new TermDerivative(role, derivative, componentCount);
    derivatives.add(termDerivative);
    componentCount += effects(role).size();
    return termDerivative;
  }

  private boolean ofMember(Role role) {
    return period.rows().dyadic() && (role == Role.ORIGIN || role == Role.DESTINATION);
  }

  /** The effects of a role's components, in their order. */
  private List<Effect> effects(Role role) {
    if (!ofMember(role)) {
      return List.of(Effect.DIRECT, Effect.INDIRECT);
    }
    return List.of(Effect.ORIGIN, Effect.DESTINATION, Effect.NETWORK, Effect.INTRA)
        .subList(0, selfDyads ? 4 : 3);
  }

  int componentCount() {
    return componentCount;
  }

  /** All components at ρ, without approximation. */
  public List<double[]> components(double[] rho) {
    MultifrontalFactor factor = filter.factor(rho);
    List<double[]> components = new ArrayList<>();
    SparseMatrix inverse = null;
    for (TermDerivative termDerivative : derivatives) {
      if (ofMember(termDerivative.role)) {
        components.addAll(memberComponents(factor, termDerivative));
      } else {
        inverse = inverse == null ? SelectedInverse.of(factor, ownPattern(), Workers.ONE) : inverse;
        components.addAll(ownComponents(factor, inverse, termDerivative));
      }
    }
    return components;
  }

  /** The cells of G that direct effects need: the diagonal, and for W(x) the links. */
  private SparseMatrix ownPattern() {
    SparseMatrix diagonal = SparseMatrix.identity(filter.size());
    return period.operators().isEmpty() || period.rows().dyadic()
        ? diagonal
        : diagonal.plus(1, WeightMatrices.matrix(period.units()).plusTranspose());
  }

  /** The diagonal of G·diag(D)·M and the rest of its row sums, where M is W for W(x), else I. */
  private List<double[]> ownComponents(
      MultifrontalFactor factor, SparseMatrix inverse, TermDerivative termDerivative) {
    int n = filter.size();
    SparseMatrix reach =
        termDerivative.role == Role.NEIGHBOURS
            ? WeightMatrices.matrix(TermColumns.rowWeights(period.slice()))
            : SparseMatrix.identity(n);
    double[] direct = inverse.diagonalOfProduct(termDerivative.derivative, reach);
    double[] total = factor.solve(Vectors.product(termDerivative.derivative, reach.rowSums()));
    return List.of(direct, Vectors.plus(total, -1, direct));
  }

  /** One column moves a unit of every group, since their effects fall on different rows. */
  private List<double[]> memberComponents(
      MultifrontalFactor factor, TermDerivative termDerivative) {
    Rows rows = period.rows();
    int n = rows.size();
    boolean origin = termDerivative.role == Role.ORIGIN;
    double[] sent = new double[n];
    double[] received = new double[n];
    double[] network = new double[n];
    double[] intra = new double[n];
    int[] group = groups.group();
    int[] rank = groups.rank();
    int largestGroup = groups.largest();
    int width = Math.max(1, Math.min(largestGroup, MAX_BLOCK / n));
    for (int first = 0; first < largestGroup; first += width) {
      double[][] change = new double[n][];
      for (int i = 0; i < n; i++) {
        change[i] = new double[Math.min(width, largestGroup - first)];
        int column = rank[origin ? rows.source(i) : rows.target(i)] - first;
        if (column >= 0 && column < change[i].length) {
          change[i][column] = termDerivative.derivative[i];
        }
      }
      BlockSolve.solve(factor, change);
      for (int i = 0; i < n; i++) {
        int source = rows.source(i);
        int target = rows.target(i);
        boolean together = group[source] == group[target];
        intra[i] += source == target ? take(change[i], rank[source] - first) : 0;
        sent[i] += origin || together ? take(change[i], rank[source] - first) : 0;
        received[i] += !origin || together ? take(change[i], rank[target] - first) : 0;
        for (double rest : change[i]) {
          network[i] += rest;
        }
      }
    }
    return List.of(sent, received, network, intra).subList(0, effects(termDerivative.role).size());
  }

  /** Removes a value from a row and returns it; 0 if the row does not reach that far. */
  private static double take(double[] row, int column) {
    if (column < 0 || column >= row.length) {
      return 0;
    }
    double value = row[column];
    row[column] = 0;
    return value;
  }

  /** The effects, by variable and then by kind. */
  public double[] values(List<double[]> components, double[] beta, double[] slopes) {
    double[] means =
        components.stream()
            .mapToDouble(component -> Kernels.dot(component, slopes, slopes.length) / slopes.length)
            .toArray();
    return parts.values().stream()
        .mapToDouble(
            list -> list.stream().mapToDouble(p -> beta[p.term] * means[p.component]).sum())
        .toArray();
  }

  /** The impacts, given the estimate of the effect at each position of {@link #values}. */
  public List<Impact> impacts(Impact.Scale scale, IntFunction<Estimate> estimate) {
    List<Key> keys = List.copyOf(parts.keySet());
    return IntStream.range(0, keys.size())
        .mapToObj(
            k -> new Impact(keys.get(k).variable, scale, keys.get(k).effect, estimate.apply(k)))
        .toList();
  }
}
