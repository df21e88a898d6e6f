package io.spillover.app.files.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.study.UserError;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recodings with {@code match: loose}, and the rows that a recoding lacks. */
class LooseRecodingTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private OneSeries read(String recoding, String units) {
    return OneSeries.read(
        work.write("x.csv", "unit\n" + units.replace(';', '\n')),
        "recodings: {r: {" + recoding + "}}",
        "file: x.csv, shape: unit, kind: sum, recode: r");
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      textBlock =
          """
          N'Zérékoré, nzerekore,   true
          St. Louis,  ST LOUIS,    true
          Łódź,       Lodz,        true
          Hawaiʻi,    Hawaii,      true
          008,        8.0,         true
          0,          000,         true
          01-001,     1001,        true
          99,         -99,         false
          11,         1.1,         false
          10,         1,           false
          कोटा,        काटा,         false
          -,          ?,           false
          """)
  void shouldIgnoreOnlyHowAnIdIsWritten(String listed, String written, boolean matches) {
    work.write("codes.csv", "a,b\n" + listed + ",R\n");
    assertThat(read("file: codes.csv, from: a, to: b, match: loose", written).records())
        .hasSize(matches ? 1 : 0);
    assertThat(read("ids: {\"" + listed + "\": R}, match: loose", written).records())
        .containsExactly("all " + (matches ? "R" : written) + " 1");
    assertThat(read("file: codes.csv, from: a, to: b", written).records()).isEmpty();
  }

  @Test
  void shouldRefuseAnIdWithTwoMeaningsUntilItIsSettled() {
    work.csv("codes.csv", "a,b Pará,R1 Para,R2 Acre,R3 ACRE,R3");
    String recoding = "file: codes.csv, from: a, to: b, match: loose";
    assertThat(read(recoding, "acre").records()).containsExactly("all R3 1");
    assertThatThrownBy(() -> read(recoding, "Para"))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("codes.csv:3: 'Para' becomes 'R2' here and 'Pará' becomes 'R1'");
    String settled = recoding + ", ids: {Pará: R1, Para: R2}";
    assertThat(read(settled, "Para;Pará").records()).containsExactly("all R1 1", "all R2 1");
    assertThatThrownBy(() -> read(settled, "PARA")).hasMessageContaining("'Pará', 'Para'");
  }

  @ParameterizedTest
  @CsvSource({"drop, leaves out 3 of 4 rows (75%)", "keep, own ids in 3 of 4 rows (75%)"})
  void shouldWarnOfUnmatchedRowsWithTheCommonestIdFirst(String policy, String warning) {
    work.csv("codes.csv", "a,b Borea,B Corvia,C");
    assertThat(
            read(
                    "file: codes.csv, from: a, to: b, unmatched: " + policy,
                    "Aland;Borea;Korvia;Korvia")
                .warnings())
        .singleElement()
        .asString()
        .contains(warning, "2 ids: 'Korvia' (is it 'Corvia'?), 'Aland'");
  }

  @Test
  void shouldNotWarnOfIdsThatAListOfExceptionsLacks() {
    assertThat(read("ids: {a: A}", "a;b").warnings()).isEmpty();
  }

  @Test
  void shouldReadYesAndNoAsValues() {
    work.csv("x.csv", "unit,x A,Yes B,NO C,true D,N");
    OneSeries read = OneSeries.read(work, "", "file: x.csv, shape: unit, kind: value");
    assertThat(read.records()).containsExactly("all A 1", "all B 0", "all C 1");
    assertThat(read.rejects()).hasSize(1);
  }
}
