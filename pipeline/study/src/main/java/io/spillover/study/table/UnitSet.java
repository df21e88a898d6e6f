package io.spillover.study.table;

import io.spillover.study.Digest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The units that exist in a period, in id order. Immutable. */
public final class UnitSet {
  private final List<String> units;
  private final Map<String, Integer> positions = new HashMap<>();
  private @Nullable String digest;
  private @Nullable Spellings spellings;

  public UnitSet(List<String> units) {
    this.units = units;
    units.forEach(unit -> positions.put(unit, positions.size()));
  }

  /** The units whose value in a membership table is neither zero nor missing. */
  public static UnitSet of(Table members) {
    double[] values = members.values();
    return new UnitSet(
        IntStream.range(0, values.length)
            .filter(row -> Math.abs(values[row]) > 0)
            .mapToObj(members.rows().units()::get)
            .toList());
  }

  public List<String> units() {
    return units;
  }

  public int size() {
    return units.size();
  }

  public synchronized String digest() {
    if (digest == null) {
      digest = Digest.of(units);
    }
    return digest;
  }

  public boolean contains(String unit) {
    return positions.containsKey(unit);
  }

  public synchronized Spellings spellings() {
    if (spellings == null) {
      spellings = new Spellings(units);
    }
    return spellings;
  }

  /** The place here of each of some units; −1 for one that does not exist. */
  public int[] positionsOf(List<String> others) {
    return others.stream().mapToInt(unit -> positions.getOrDefault(unit, -1)).toArray();
  }
}
