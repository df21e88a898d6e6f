package io.spillover.spatial.internal.inference;

import io.spillover.spatial.Grouping;
import io.spillover.spatial.Sample;
import io.spillover.spatial.internal.design.Design;
import io.spillover.spatial.internal.effects.Groups;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.EstimationException;
import io.spillover.spatial.internal.support.Messages;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The groups of a design's rows within which errors may be correlated. By member, and in two ways,
 * a row is in two clusters, so two rows that share both would be counted twice.
 *
 * @param count the number of clusters; with two ways, in the way that has fewer
 * @param ways the partitions of the rows; none by member
 * @param sums gives the sum of a column within each cluster
 * @param overlap gives its sum within each group that is counted twice
 */
record Clusters(
    int count, List<Groups> ways, UnaryOperator<double[]> sums, UnaryOperator<double[]> overlap) {
  static Clusters of(Design design) {
    Sample sample = design.sample();
    return switch (sample.errors()) {
      case DEFAULT, ROBUST, CONLEY ->
          new Clusters(design.rows(), List.of(), column -> column, Clusters::noOverlap);
      case BY_UNIT -> by(design, List.of(Grouping.UNIT));
      case BY_SOURCE -> by(design, List.of(Grouping.of(Grouping.Key.SOURCE)));
      case BY_TARGET -> by(design, List.of(Grouping.of(Grouping.Key.TARGET)));
      case BY_DYAD -> by(design, List.of(Grouping.of(Grouping.Key.PAIR)));
      case BY_GROUPS -> by(design, sample.clusters());
      case BY_MEMBER -> byMember(design);
    };
  }

  private static Clusters by(Design design, List<Grouping> groupings) {
    if (groupings.isEmpty()) {
      throw new EstimationException("No clusters are named. Give them with withClusters.");
    }
    List<Groups> ways = groupings.stream().map(by -> design.groups(by).renumbered()).toList();
    Groups first = ways.get(0);
    int count = required(2, ways.stream().mapToInt(Groups::count).min().orElseThrow());
    if (ways.size() == 1) {
      return new Clusters(count, ways, first::sums, Clusters::noOverlap);
    }
    Groups second = ways.get(1);
    return new Clusters(
        count,
        ways,
        column -> Vectors.joined(first.sums(column), second.sums(column)),
        first.and(second)::sums);
  }

  private static Clusters byMember(Design design) {
    Groups sources = design.groups(Grouping.of(Grouping.Key.SOURCE));
    Groups targets = design.groups(Grouping.of(Grouping.Key.TARGET));
    Groups pairs = design.groups(Grouping.of(Grouping.Key.PAIR));
    int[] source = sources.ofRow();
    int[] target = targets.ofRow();
    double[] hasTwo =
        IntStream.range(0, source.length)
            .mapToDouble(i -> source[i] == target[i] ? 0 : 1)
            .toArray();
    int members =
        (int) IntStream.concat(IntStream.of(source), IntStream.of(target)).distinct().count();
    // Among three units all dyads share a member, which makes them one cluster.
    return new Clusters(
        required(4, members),
        List.of(),
        column ->
            Vectors.plus(sources.sums(column), 1, targets.sums(Vectors.product(hasTwo, column))),
        column -> pairs.sums(Vectors.product(hasTwo, column)));
  }

  private static int required(int needed, int count) {
    if (count < needed) {
      throw new EstimationException(
          "Too few clusters: the rows form %s, and clustered standard errors need at least %s. Use robust standard errors, or add units."
              .formatted(Messages.count(count, "cluster"), needed));
    }
    return count;
  }

  ScoreVariance variance(List<double[]> scores) {
    return ScoreVariance.ofDifference(crossProduct(scores, sums), crossProduct(scores, overlap));
  }

  private static DMatrixRMaj crossProduct(List<double[]> scores, UnaryOperator<double[]> sums) {
    return Vectors.gram(scores.stream().map(sums).toList(), Vectors::dot);
  }

  private static double[] noOverlap(double[] unused) {
    return new double[0];
  }
}
