package io.spillover.app.files.checks;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import io.spillover.app.files.series.OneSeries;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows that are lost or counted twice draw a warning, and ordinary rows none. */
class FileWarningsTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  /** The files are separated by semicolons, and are named 0.csv, 1.csv and so on. */
  private List<String> warnings(String keys, String files) {
    List<String> names = new ArrayList<>();
    for (String rows : files.split(";", -1)) {
      work.csv(names.size() + ".csv", rows);
      names.add(names.size() + ".csv");
    }
    return OneSeries.read(work, "period: month", "time: t, file: " + names + ", " + keys)
        .warnings();
  }

  /** Twelve rows, each of the format with its number. */
  private static String rows(String format) {
    return IntStream.rangeClosed(10, 21)
        .mapToObj(k -> " " + format.replace("#", "" + k))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          id: id              | id,unit,t 1,A,2020-01-01 2,A,2020-01-02; id,unit,t 1,B,2020-01-01 | loses 1 of 3 rows (33%), each replaced
          id: id              | id,unit,t 1,A,2020-03-01 1,A,2020-01-01 1,A,2020-02-01            | loses 2 of 3 rows
          id: id, version: v  | id,unit,t,v 1,A,2020-01-01,1 1,B,2020-01-01,1                     | '1' (A 2020-01-01 at
          id: id              | id,unit,t 2.01401E+11,A,2020-01-01 2.01401E+11,A,2020-01-01       | such as '2.01401E+11'; rows that now share one replace each other, and 1 row did
          id: [id, unit]      | id,unit,t "2,01401E+11",A,2020-01-01                              | a spreadsheet has rounded
          id: t               | unit,t 3.60610E+14,2020-01-01                                     | different units may have become one
          value: v            | unit,t,v A,2020-01-01,3 A,2020-01-02, B,2020-01-02,               | 1 of 3 rows (33%) without a value
          value: v            | unit,t,v,k A,2020-01-01,1,a A,2020-01-01,2,b A,2020-01-01,3,TOTAL | 1 of 3 rows (33%) have 'TOTAL' in column 'k'
          value: v            | unit,t,v A,2020-01-01,3 A,2020-01-02,-99 B,2020-01-02,-9          | add 'missing: [-99, -9]'
          value: v            | unit,t,v A,2020-01-01,3 A,2020-01-02,999 B,2020-01-02,999         | 2 of 3 rows (67%) whose value looks like a code
          id: id, where: {k: a}             | id,unit,t,k 1,A,2020-01-01,a; id,unit,t,k 1,A,2020-01-01,b 2,A,2020-01-01,a | keeps 1 of 2 records (50%) whose correction
          """)
  void shouldWarnOfRowsThatASumLoses(String keys, String files, String warning) {
    assertThat(warnings("shape: unit, kind: sum, " + keys, files))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          id: id, value: v        | id,unit,t,v 1,A,2020-01-01T08:00,1; id,unit,t,v 1,A,2020-01-01T09:30,2
          id: id, version: v      | id,unit,t,v 1,A,2020-01-01,2 1,B,2020-02-01,1 1,C,2020-02-01,
          id: id, deleted: d      | id,unit,t,d 1,A,2020-01-01, 1,B,2020-02-01,true
          id: id                  | id,unit,t 1e+05,A,2020-01-01 5E+3x,A,2020-01-01 2.01401010001E+11,A,2020-01-01
          value: v                | unit,t,v,k A,2020-01-01,1,Total B,2020-01-01,2,Total
          value: v, where: {k: {not: Total}} | unit,t,v,k A,2020-01-01,1,a A,2020-01-01,1,Total
          value: v                | unit,t,v A,2020-01-01,-3 A,2020-01-02,-9 B,2020-01-02,999
          value: v, missing: [NA] | unit,t,v A,2020-01-01,3 A,2020-01-02,
          value: v, missing: [-9] | unit,t,v A,2020-01-01,3 A,2020-01-02,-9
          value: v                | unit,t,v A,2020-01-01,3 A,2020-01-01,3 B,2020-01-01,
          id: id, where: {k: a}   | id,unit,t,k 1,A,2020-01-01,a 1,B,2020-01-01,b
          id: id, where: {k: a}   | id,unit,t,k 1,A,2020-01-01,b 2,A,2020-01-01,a; id,unit,t,k 1,A,2020-01-01,a
          """)
  void shouldNotWarnOfOrdinaryRows(String keys, String files) {
    assertThat(warnings("shape: unit, kind: sum, " + keys, files)).isEmpty();
  }

  /** Events on random days between two, both included. */
  private static String events(int seed, int count, String first, String last) {
    List<LocalDate> days =
        LocalDate.parse(first).datesUntil(LocalDate.parse(last).plusDays(1)).toList();
    return new Random(seed)
        .ints(count, 0, days.size())
        .mapToObj(day -> " A," + days.get(day))
        .collect(Collectors.joining("", "unit,t", " B," + first + " B," + last));
  }

  @Test
  void shouldWarnOfFilesThatStartOrEndInMidPeriod() {
    String keys = "shape: unit, kind: sum";
    String cut = events(1, 600, "2020-01-20", "2020-06-12");
    assertThat(warnings(keys, cut))
        .satisfiesExactly(
            first ->
                assertThat(first).contains("start on 2020-01-20", "39% of that month", "'from'"),
            last -> assertThat(last).contains("end on 2020-06-12", "40% of that month", "'to'"));
    assertThat(warnings(keys + ", gaps: [2020-01, 2020-06]", cut)).isEmpty();
    assertThat(
            OneSeries.read(
                    work,
                    "period: month\nfrom: 2020-02\nto: 2020-05",
                    keys + ", time: t, file: 0.csv")
                .warnings())
        .isEmpty();
  }

  @Test
  void shouldNotTakeRareOrCoarselyDatedEventsForACutPeriod() {
    String keys = "shape: unit, kind: sum";
    assertThat(warnings(keys, events(1, 12, "2020-01-20", "2020-06-12"))).isEmpty();
    String monthly = "unit,t" + rows("U#,2020-01") + rows("U#,2020-02") + rows("U#,2020-03");
    assertThat(warnings(keys, monthly)).isEmpty();
  }

  @Test
  void shouldWarnOfValuesThatOnlyTheirIdsChooseBetween() {
    String keys = "shape: unit, kind: value, id: id, value: v";
    assertThat(warnings(keys, "id,unit,t,v 1,A,2020-01-05,1 2,A,2020-01-05,2 3,B,2020-01-05,2"))
        .singleElement()
        .asString()
        .contains("does not use 1 of 3 rows", "'A' in 2020-01");
    assertThat(warnings(keys, "id,unit,t,v 1,A,2020-01-05,1 2,A,2020-01-05,2 3,A,2020-01-06,2"))
        .isEmpty();
  }

  @Test
  void shouldWarnOfCopiesWithinAFile() {
    String keys = "shape: unit, kind: sum";
    String events = rows("A,2020-01-#");
    assertThat(warnings(keys, "unit,t" + events + events))
        .singleElement()
        .asString()
        .contains("12 of 24 rows (50%) that repeat", "0.csv:14");
    assertThat(warnings(keys, "unit,t" + events + events + " B,2020-01-01")).isEmpty();
    String detailed = " A,2020-01-01,1,2,3,4,5,6,7,8";
    assertThat(warnings(keys, "unit,t,a,b,c,d,e,f,g,h" + detailed + detailed))
        .singleElement()
        .asString()
        .contains("1 of 2 rows");
  }

  @Test
  void shouldWarnOfAFileThatRepeatsAnotherInOtherColumns() {
    String keys = "shape: unit, kind: sum";
    String first = "unit,t" + rows("A,2020-01-#");
    assertThat(warnings(keys, first + "; t,unit,note" + rows("2020-01-#,A,x") + " 2020-02-01,A,x"))
        .singleElement()
        .asString()
        .contains("12 of 25 rows", "1.csv repeats", "0.csv");
    assertThat(warnings(keys, first + "; t,unit" + rows("2020-01-#,B"))).isEmpty();
  }

  @Test
  void shouldWarnOfAnUndirectedSumOfPairsInBothOrders() {
    String keys = "shape: undirected, kind: sum";
    String oneWay = "id,source,target,t" + rows("#,A,U#,2020-01-01");
    String both = oneWay + rows("#,U#,A,2020-01-01");
    assertThat(warnings(keys, both)).singleElement().asString().contains("both orders", "12 of 24");
    assertThat(warnings(keys, both + " 1,B,C,2020-01-01")).hasSize(1);
    assertThat(warnings(keys + ", id: id", both)).isEmpty();
    assertThat(warnings(keys, oneWay + rows("#,U#,A,2020-01-02"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit", "validate"})
  void shouldFailAStrictCommand(String command) {
    warnings("shape: unit, kind: sum, id: id", "id,unit,t 1,A,2020-01-01 1,B,2020-01-01");
    Workspace.Outcome outcome =
        command.equals("fit")
            ? work.run(command, "--strict", "--out", work.path("fit").toString())
            : work.run(command, "--strict");
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).containsOnlyOnce("warning: series 'x' loses");
  }
}
