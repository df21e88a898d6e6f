package io.spillover.spatial.internal.od;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Impact.Effect;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.design.Channel;
import io.spillover.spatial.internal.design.MultiplierEntries;
import io.spillover.spatial.internal.design.TermDerivative;
import io.spillover.spatial.internal.linalg.Kernels;
import io.spillover.spatial.internal.linalg.SparseMatrix;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.sparse.BlockSolve;
import io.spillover.spatial.internal.sparse.MultifrontalFactor;
import io.spillover.spatial.internal.weights.ConnectedComponents;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The average effects of each variable in one period, through G = A⁻¹.
 *
 * <p>A {@link TermDerivative} moves the rows by G·diag(D)·M. When every unit's value moves in turn,
 * row i gains (G·diag(D)·M·1)ᵢ in all. A <i>component</i> is the part of that, for every row, that
 * comes from one place: the row's source, its target, or other units; for a row's own variable, the
 * row itself or others. An effect is Σβ times the mean of a component, each row weighted by the
 * slope of its response.
 */
public final class OdImpacts {
  /** Numbers solved for at once: 64 MiB. */
  private static final int MAX_BLOCK = 1 << 23;

  /** Identifies an effect. */
  private record Key(String variable, Effect effect) {}

  /** Terms with the same channel and slopes share their components. */
  private record Shared(Channel channel, double[] slopes, int firstComponent) {}

  private record Part(int term, int component) {}

  private final OdPeriod period;
  private final OdFilter filter;
  private final ConnectedComponents groups;
  private final MultiplierEntries entries;

  /** Without feedback, the components of each channel at slopes of 1. */
  private final Map<Channel, Map<Effect, double[]>> withoutFeedback = new HashMap<>();

  /** With feedback, M of each channel by which a unit's variable passes through lags. */
  private final Map<Channel, Optional<SparseMatrix>> memberLags = new HashMap<>();

  private final List<Shared> shared = new ArrayList<>();
  private final Map<Key, List<Part>> parts = new LinkedHashMap<>();
  private int componentCount;

  public OdImpacts(List<Term> terms, OdPeriod period) {
    this.period = period;
    filter = period.filter();
    groups = ConnectedComponents.of(period.units());
    Map<String, List<TermDerivative>> byVariable = TermDerivative.byVariable(terms, period.slice());
    boolean feedback = !period.operators().isEmpty();
    List<TermDerivative> own = new ArrayList<>();
    for (TermDerivative entry : byVariable.values().stream().flatMap(List::stream).toList()) {
      Channel channel = entry.channel();
      if (!feedback) {
        withoutFeedback.computeIfAbsent(channel, Channel::rowSumsByEffect);
      } else if (!channel.ofMember()) {
        own.add(entry);
      } else if (channel.lags() != null) {
        memberLags.computeIfAbsent(channel, Channel::matrix);
      }
    }
    entries =
        new MultiplierEntries(
            filter.size(), () -> filter.matrix(new double[period.operators().size()]), own);
    byVariable.forEach(this::addParts);
  }

  private void addParts(String variable, List<TermDerivative> derivatives) {
    Map<Effect, List<Part>> effects = new EnumMap<>(Effect.class);
    for (TermDerivative entry : derivatives) {
      int component = shared(entry.channel(), period.masked(entry.slopes())).firstComponent;
      for (Effect effect : entry.channel().effects()) {
        Part part = new Part(entry.term(), component++);
        effects.computeIfAbsent(effect, unused -> new ArrayList<>()).add(part);
        effects.computeIfAbsent(Effect.TOTAL, unused -> new ArrayList<>()).add(part);
      }
    }
    if (!derivatives.stream().map(TermDerivative::channel).allMatch(this::splits)) {
      effects.keySet().removeIf(effect -> effect != Effect.TOTAL);
    }
    effects.forEach((effect, list) -> parts.put(new Key(variable, effect), list));
  }

  /** Whether a channel's components are right one by one, and not only in their sum. */
  private boolean splits(Channel channel) {
    Map<Effect, double[]> known = withoutFeedback.get(channel);
    if (known != null) {
      return !known.containsKey(Effect.TOTAL);
    }
    return channel.ofMember()
        ? channel.lags() == null || memberLags.getOrDefault(channel, Optional.empty()).isPresent()
        : entries.covers(channel);
  }

  private Shared shared(Channel channel, double[] slopes) {
    for (Shared known : shared) {
      if (known.channel.equals(channel) && Arrays.equals(known.slopes, slopes)) {
        return known;
      }
    }
    Shared added = new Shared(channel, slopes, componentCount);
    shared.add(added);
    componentCount += channel.effects().size();
    return added;
  }

  int componentCount() {
    return componentCount;
  }

  /** All components at ρ, without approximation. */
  public List<double[]> components(double[] rho) {
    MultifrontalFactor factor = filter.factor(rho);
    List<double[]> components = new ArrayList<>();
    SparseMatrix inverse = null;
    for (Shared entry : shared) {
      Channel channel = entry.channel;
      Map<Effect, double[]> known = withoutFeedback.get(channel);
      if (known != null) {
        components.addAll(componentsWithoutFeedback(entry, known));
      } else if (channel.ofMember()) {
        List<double[]> all =
            channel.lags() == null
                ? memberComponents(factor, entry)
                : laggedMemberComponents(factor, entry);
        components.addAll(all.subList(0, channel.effects().size()));
      } else {
        inverse = inverse == null ? entries.of(factor, () -> filter.matrix(rho)) : inverse;
        double[] direct = entries.diagonal(inverse, entry.slopes, channel);
        components.addAll(List.of(direct, Vectors.plus(total(factor, entry), -1, direct)));
      }
    }
    return components;
  }

  private static double[] total(MultifrontalFactor factor, Shared entry) {
    return factor.solve(Vectors.product(entry.slopes, entry.channel.rowSums()));
  }

  /** A total that is not split stands in the place of the first component. */
  private static List<double[]> componentsWithoutFeedback(
      Shared entry, Map<Effect, double[]> rowSums) {
    List<Effect> effects = new ArrayList<>(entry.channel.effects());
    if (rowSums.containsKey(Effect.TOTAL)) {
      effects.set(0, Effect.TOTAL);
    }
    double[] none = new double[entry.slopes.length];
    return effects.stream()
        .map(effect -> Vectors.product(entry.slopes, rowSums.getOrDefault(effect, none)))
        .toList();
  }

  /** One column moves one unit. The network's part includes units that have no row. */
  private List<double[]> laggedMemberComponents(MultifrontalFactor factor, Shared entry) {
    Rows rows = period.rows();
    int n = rows.size();
    double[] sent = new double[n];
    double[] received = new double[n];
    double[] intra = new double[n];
    SparseMatrix lags = memberLags.getOrDefault(entry.channel, Optional.empty()).orElse(null);
    int units = rows.units().size();
    int width = Math.max(1, Math.min(units, MAX_BLOCK / n));
    for (int first = 0; lags != null && first < units; first += width) {
      double[][] change = new double[n][Math.min(width, units - first)];
      for (int i = 0; i < n; i++) {
        for (int e = lags.start()[i]; e < lags.start()[i + 1]; e++) {
          int column = lags.column()[e] - first;
          if (column >= 0 && column < change[i].length) {
            change[i][column] = entry.slopes[i] * lags.value()[e];
          }
        }
      }
      BlockSolve.solve(factor, change);
      for (int i = 0; i < n; i++) {
        intra[i] += period.isSelfDyad(i) ? take(change[i], rows.source(i) - first) : 0;
        sent[i] += take(change[i], rows.source(i) - first);
        received[i] += take(change[i], rows.target(i) - first);
      }
    }
    double[] network = total(factor, entry);
    List.of(sent, received, intra).forEach(part -> Vectors.addScaled(network, -1, part));
    return List.of(sent, received, network, intra);
  }

  /** One column moves a unit of every group, since their effects fall on different rows. */
  private List<double[]> memberComponents(MultifrontalFactor factor, Shared entry) {
    Rows rows = period.rows();
    int n = rows.size();
    boolean origin = entry.channel.role() == Role.ORIGIN;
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
          change[i][column] = entry.slopes[i];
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
    return List.of(sent, received, network, intra);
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
