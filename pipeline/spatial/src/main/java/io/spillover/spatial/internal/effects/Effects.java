package io.spillover.spatial.internal.effects;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The matrix D of some fixed effects' dummies, stored by the columns in which each row has a 1.
 *
 * @param parts each gives one column for every row. All have the width of D as their count. No
 *     other part uses the columns of the first.
 */
public record Effects(List<Groups> parts) {
  /** One set of dummies for each partition; the one with the most groups comes first. */
  public static Effects of(List<Groups> partitions) {
    Effects effects = new Effects(List.of());
    for (Groups groups :
        partitions.stream().sorted(Comparator.comparingInt(Groups::count).reversed()).toList()) {
      effects = effects.and(List.of(groups));
    }
    return effects;
  }

  /** With one more set of dummies, which some partitions share, as do a dyad's two members. */
  public Effects and(List<Groups> sharing) {
    int before = parts.isEmpty() ? 0 : levels();
    int width = before + sharing.get(0).count();
    List<Groups> all = new ArrayList<>();
    parts.forEach(part -> all.add(new Groups(width, part.ofRow())));
    for (Groups groups : sharing) {
      int[] columns = groups.ofRow().clone();
      for (int i = 0; i < columns.length; i++) {
        columns[i] += before;
      }
      all.add(new Groups(width, columns));
    }
    return new Effects(all);
  }

  public int rows() {
    return parts.get(0).ofRow().length;
  }

  /** The number of columns, of which some may be 0. */
  public int levels() {
    return parts.get(0).count();
  }

  public Effects select(int[] rows) {
    return new Effects(parts.stream().map(part -> part.select(rows)).toList());
  }

  /** Returns D·α for an α that is uniform between −1 and 1. */
  public double[] random(SplittableRandom random) {
    double[] alpha = random.doubles(levels(), -1, 1).toArray();
    double[] product = new double[rows()];
    for (Groups part : parts) {
      int[] level = part.ofRow();
      for (int i = 0; i < product.length; i++) {
        product[i] += alpha[level[i]];
      }
    }
    return product;
  }

  /**
   * The rows in which each column has a 1, ascending.
   *
   * @param start where each column's rows begin, and then where the last ends
   */
  record ByLevel(int[] start, int[] rows) {
    static ByLevel of(List<Groups> parts) {
      int levels = parts.get(0).count();
      int[] start = new int[levels + 1];
      for (Groups part : parts) {
        for (int level : part.ofRow()) {
          start[level + 1]++;
        }
      }
      for (int level = 0; level < levels; level++) {
        start[level + 1] += start[level];
      }
      int[] next = start.clone();
      int[] rows = new int[start[levels]];
      for (Groups part : parts) {
        int[] level = part.ofRow();
        for (int i = 0; i < level.length; i++) {
          rows[next[level[i]]++] = i;
        }
      }
      return new ByLevel(start, rows);
    }
  }
}
