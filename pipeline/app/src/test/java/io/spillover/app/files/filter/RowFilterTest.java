package io.spillover.app.files.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Workspace;
import io.spillover.app.files.series.OneSeries;
import io.spillover.study.UserError;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms of {@code where}, and what it warns of. */
class RowFilterTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private static final String ROWS =
      """
      unit,type,deaths,date,armed
      A,Battles,3,2020-01-31,Yes
      B,Riots,10,2020-02-01,no
      C,Protests,0,2020-12-31,YES
      D,Battles,1.5,2021-01-01,No
      E,,-9,2021-06-01,No
      """;

  private OneSeries read(String rows, String where) {
    return OneSeries.read(
        work.write("x.csv", rows),
        "",
        "file: x.csv, shape: unit, kind: sum, missing: [-9], where: {" + where + "}");
  }

  private static String units(OneSeries read) {
    return read.records().stream().map(row -> row.substring(4, 5)).collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: {not: [Riots, Protests]}                     | ADE
          type: {not: ''}                                    | ABCD
          type: [Battles, ''], unit: {not: A}                | DE
          armed: yes                                         | AC
          deaths: {min: 1.5, max: 3, missing: drop}          | AD
          deaths: {max: 0, missing: drop}                    | C
          deaths: {max: 0, missing: keep}                    | CE
          deaths: {min: 1, not: [10, -9]}                    | AD
          deaths: {min: 1}, date: {max: 2020}                | AB
          date: {min: 2020-02, max: 2020-12-31}              | BC
          date: {min: 2021}                                  | DE
          """)
  void shouldTakeTheRowsThatMeetEveryCondition(String where, String units) {
    OneSeries read = read(ROWS, where);
    assertThat(units(read)).isEqualTo(units);
    assertThat(read.warnings()).isEmpty();
    assertThat(read.counts().filtered()).isEqualTo(5 - units.length());
  }

  @Test
  void shouldReadARangesNumbersAsTheFileWritesThem() {
    assertThat(units(read("unit;x\nA;1,5\nB;1.200,5\nC;0,25\n", "x: {min: 1, max: 2}")))
        .isEqualTo("A");
  }

  @Test
  void shouldRejectTextInARangeOnlyIfTheRowIsOtherwiseWanted() {
    OneSeries read = read("unit,x\nA,many\nB,many\nC,2\n", "x: {min: 1}, unit: {not: B}");
    assertThat(read.rejects()).singleElement().asString().contains("x.csv:2", "'many'");
    assertThat(units(read)).isEqualTo("C");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type: [Battles, riots]          | no row has 'riots' (is it 'Riots'?) in column 'type'
          type: [Battles, Shelling]       | the other rows have 'Riots', 'Protests'
          type: {not: Protest}            | 'Protest' (is it 'Protests'?)
          deaths: {min: 1}                | leaves out 1 of 3 rows (33%)
          """)
  void shouldWarnOfRowsThatItMayLoseByMistake(String where, String warning) {
    assertThat(read(ROWS.replace("1.5", "0"), where).warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void shouldWarnOfAnotherSpellingOfAListedValue() {
    assertThat(read(ROWS + "F,BATTLES,1,2021-01-01,No\n", "type: Battles").warnings())
        .singleElement()
        .asString()
        .contains("leaves out 1 of 6 rows", "'BATTLES' (is it 'Battles'?)");
  }

  @Test
  void shouldFindAValueInAnyFileAndAmongAnyNumberOfOthers() {
    work.csv("a.csv", "unit,k A,first")
        .csv(
            "b.csv",
            IntStream.range(0, 11_000)
                .mapToObj(k -> " B,k" + k)
                .collect(Collectors.joining("", "unit,k", " C,last")));
    OneSeries read =
        OneSeries.read(
            work, "", "file: [a.csv, b.csv], shape: unit, kind: sum, where: {k: [first, last]}");
    assertThat(units(read)).isEqualTo("AC");
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          deaths: {min: 9, max: 1}       | swap them
          deaths: {min: few}             | neither a number nor a date
          date: {min: 5, max: 2020-01}   | write both alike
          deaths: {mn: 1}                | did you mean 'min'?
          deaths: {}                     | asks for nothing
          type: []                       | the list is empty
          type: {not: a, missing: keep}  | belongs to a range
          """)
  void shouldRefuseConditionsThatMakeNoSense(String where, String message) {
    assertThatThrownBy(() -> read(ROWS, where))
        .isInstanceOf(UserError.class)
        .hasMessageContainingAll("study.yaml:4: series.x.where", message);
  }
}
