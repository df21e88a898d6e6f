package io.spillover.study.table;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * The current records of one cell, condensed. A sum is kept exactly and rounded only when read, so
 * it depends on no order and a withdrawal leaves no trace.
 */
public final class CellState {
  private int records;
  private int summands;
  private BigDecimal sum = BigDecimal.ZERO;
  private @Nullable CellEntry latest;

  /** Adds a record of a sum series, or with a sign of −1 takes it out. */
  public void count(CellEntry entry, int sign) {
    records += sign;
    double value = entry.value();
    if (!Double.isNaN(value)) {
      summands += sign;
      boolean whole = Math.abs(value) < 0x1p53 && value == Math.rint(value);
      sum = sum.add(whole ? BigDecimal.valueOf(sign * (long) value) : new BigDecimal(sign * value));
    }
  }

  /** Adds a record of a value or level series, and returns whichever entry is not the latest. */
  public @Nullable CellEntry offer(CellEntry entry) {
    records++;
    CellEntry before = latest;
    if (before != null && CellEntry.LATEST.compare(before, entry) > 0) {
      return entry;
    }
    latest = entry;
    return before;
  }

  /** Takes out a record of a value or level series, leaving the given one as the latest. */
  public void withdraw(@Nullable CellEntry newLatest) {
    records--;
    latest = newLatest;
  }

  public @Nullable CellEntry latest() {
    return latest;
  }

  public int records() {
    return records;
  }

  /** NaN if no record gives a value. A sum too large for a double is infinite. */
  public double value() {
    return latest != null ? latest.value() : summands > 0 ? sum.doubleValue() : Double.NaN;
  }

  public static CellState read(ByteReader in) {
    CellState state = new CellState();
    state.records = in.varInt();
    state.summands = in.varInt();
    if (state.summands > 0) {
      state.sum = new BigDecimal(new BigInteger(in.sizedBytes()), in.varInt());
    }
    state.latest = CellEntry.readOptional(in);
    return state;
  }

  public ByteWriter write(ByteWriter out) {
    out.varLong(records).varLong(summands);
    if (summands > 0) {
      out.sizedBytes(sum.unscaledValue().toByteArray()).varLong(sum.scale());
    }
    return CellEntry.writeOptional(latest, out);
  }
}
