package io.spillover.study.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.Cell;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CellStateTest {
  private static CellEntry entry(double value) {
    return new CellEntry(0, new Cell("a", ""), 0, "", value);
  }

  @Test
  void shouldSumExactlyWhateverWasAddedAndTakenOutInBetween() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      // Whole multiples of 2^-20, whose exact sum a long can hold.
      long[] kept = random.longs(20, -(1L << 52), 1L << 52).toArray();
      CellState state = new CellState();
      for (long units : kept) {
        CellEntry passing = entry(Math.scalb(random.nextGaussian(), random.nextInt(-900, 900)));
        state.count(passing, 1);
        state.count(entry(Math.scalb((double) units, -20)), 1);
        state = CellState.read(new ByteReader(state.write(new ByteWriter()).toBytes()));
        state.count(passing, -1);
      }
      assertThat(state.value()).isEqualTo(Math.scalb((double) LongStream.of(kept).sum(), -20));
    }
  }

  @Test
  void shouldRankClaimsByVersionThenDeletionThenContent() {
    List<RecordVersion> ascending =
        List.of(
            new RecordVersion(false, 5, 1, entry(9)),
            new RecordVersion(false, 5, 2, entry(1)),
            new RecordVersion(false, 6, 0, entry(0)),
            new RecordVersion(true, -1, 0, null),
            new RecordVersion(true, 1, 0, entry(Double.NaN)),
            new RecordVersion(true, 1, 0, entry(-3)),
            new RecordVersion(true, 1, 0, entry(2)),
            new RecordVersion(true, 1, 0, null),
            new RecordVersion(true, 2, 0, entry(0)));
    for (int i = 0; i < ascending.size(); i++) {
      for (int j = 0; j < ascending.size(); j++) {
        assertThat(ascending.get(i).supersedes(ascending.get(j))).isEqualTo(i > j);
      }
    }
  }
}
