package io.spillover.app.files.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every row is accounted for. */
class RowCountsTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void shouldCountRowsAsAWalkThroughThemDoes(int seed) {
    Random random = new Random(seed);
    StringBuilder rows = new StringBuilder("id,source,target,type,out,back,deleted");
    Map<Integer, Boolean> live = new HashMap<>();
    long filtered = 0;
    long rejected = 0;
    long unmatched = 0;
    for (int row = 0; row < 400; row++) {
      int id = random.nextInt(150);
      boolean wanted = random.nextInt(5) > 0;
      boolean bad = random.nextInt(10) == 0;
      boolean deleted = !bad && random.nextInt(10) == 0;
      boolean known = random.nextInt(8) > 0;
      rows.append(
          " %d,a,%s,%s,1,%s,%b"
              .formatted(id, known ? "b" : "z", wanted ? "x" : "y", bad ? "?" : "2", deleted));
      if (!wanted) {
        filtered++;
        if (deleted) {
          live.put(id, false);
        }
      } else if (bad) {
        rejected++;
      } else if (!known && !deleted) {
        unmatched += 2;
      } else {
        live.put(id, !deleted);
      }
    }
    long taken = 400 - filtered - rejected;
    long current = 2 * live.values().stream().filter(is -> is).count();

    OneSeries read =
        OneSeries.read(
            work.csv("x.csv", rows.toString()),
            "recodings: {r: {ids: {a: A, b: B}, unmatched: drop}}",
            "file: x.csv, shape: directed, kind: sum, id: id, value: out, reverse: back,"
                + " deleted: deleted, where: {type: x}, recode: r");

    assertThat(read.counts())
        .isEqualTo(
            new RowCounts(
                400,
                taken,
                filtered,
                unmatched,
                0,
                rejected,
                2 * taken - unmatched - current,
                current));
    assertThat(read.records()).hasSize((int) current);
  }

  @Test
  void shouldWithdrawARecordWhoseHigherVersionIsLeftOut() {
    work.csv(
        "x.csv",
        "id,unit,k,v 1,A,b,2 1,A,a,1 2,B,a,1 2,B,b,1 3,C,b,1 3,C,a,2 4,D,a,1 4,Z,a,2 ,E,b,1");
    OneSeries read =
        OneSeries.read(
            work,
            "recodings: {r: {ids: {A: A, B: B, C: C, D: D}, unmatched: drop}}",
            "file: x.csv, shape: unit, kind: sum, id: id, version: v, where: {k: a}, recode: r");
    assertThat(read.records()).containsExactly("all B 1", "all C 1");
    assertThat(read.counts()).isEqualTo(new RowCounts(9, 0, 4, 1, 0, 0, 2, 2));
  }

  @Test
  void shouldCountEachPeriodOfASpell() {
    work.csv("x.csv", "unit,a,b A,2000,2002 A,2002,2003 B,2001,2000");
    assertThat(
            OneSeries.read(
                    work, "period: year", "file: x.csv, shape: unit, kind: value, start: a, end: b")
                .counts())
        .isEqualTo(new RowCounts(3, 3, 0, 0, 0, 1, 1, 4));
  }

  @Test
  void shouldCountEachValueOfAWideFile() {
    work.write("x.csv", "unit,2000,2001,2002\nA,1,2,3\nB,,,\nC,1,?,\nD,,5,\n\nSource: made up\n");
    assertThat(
            OneSeries.read(
                    work, "period: year", "file: x.csv, shape: unit, kind: value, wide: true")
                .counts())
        .isEqualTo(new RowCounts(4, 2, 1, 0, 0, 1, 0, 4));
  }
}
