package io.spillover.study;

/** A unit, or a dyad. A unit's {@code target} is empty. */
public record Cell(String source, String target) implements Comparable<Cell> {
  public static Cell read(ByteReader in) {
    return new Cell(in.string(), in.string());
  }

  public ByteWriter write(ByteWriter out) {
    return out.string(source).string(target);
  }

  @Override
  public int compareTo(Cell other) {
    int order = Ids.ORDER.compare(source, other.source);
    return order != 0 ? order : Ids.ORDER.compare(target, other.target);
  }

  @Override
  public String toString() {
    return target.isEmpty() ? source : source + "→" + target;
  }
}
