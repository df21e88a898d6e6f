package io.spillover.app.files.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.Fuzzer;
import io.spillover.app.Workspace;
import io.spillover.study.UserError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Periods as columns, in the layouts of several publishers. The numbers are made up. */
class WideFilesTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private OneSeries read(String period, String keys, String text) {
    return OneSeries.read(
        work.write("x.csv", text.replace('/', '\n').replace('~', '\t') + "\n"),
        "period: " + period,
        "file: x.csv, shape: unit, wide: true, " + keys);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          unit: Code | "Source","Indicators",//"Name","Code","2019","2020",/"a","A","1.5","",/"b","B","","2",
          unit: Code | Name,Code,2019 [YR2019],2020 [YR2020]/a,A,1.5,../b,B,..,2/,,,/Data from database: X,,,/Last Updated: 2024,,,
          unit: Name | Name,YR2019,YR2020/A,1.5,../B,..,2/Source: Census, 2020/Code,Long definition,Topic,More,Still more
          unit: Code | Code,X2019..YR2019.,X2020..YR2020./A,1.5,NA/B,NA,2
          unit: Code | Code,Y2019,Y2019F,Y2020,Y2020F/A,1.5,E,,/B,,,2,A
          unit: ISO  | ISO~Units~2019~2020~Estimates Start After/A~Index~1.500~no data~2019/B~Index~...~2~2019//International Fund, Outlook
          unit: geo  | freq,unit,na_item,geo\\TIME_PERIOD~2019 ~2020 /A,EUR,G,A~1.5 ep~: /A,EUR,G,B~: c~2 b
          unit: geo, where: {unit: EUR} | unit,geo\\time~2020 ~2019 /EUR,A~: ~1.5 /EUR,B~2 p~: @C/PC,A~7 ~8
          unit: geo  | freq,geo\\TIME_PERIOD,2019,2020/A,A,1.5,/A,B,,2
          unit: U, where: {2019: {max: 5, missing: keep}} | U,2019,2020/A,1.5,/B,..,2/C,9,9
          unit: Land | Land;2019;2020/A;1,5;/B;:;2
          """)
  void shouldReadPublishersLayouts(String keys, String text) {
    OneSeries read = read("year", "kind: value, " + keys, text);
    assertThat(read.records()).containsExactly("2019 A 1.5", "2020 B 2");
    assertThat(read.rejects()).isEmpty();
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"kind: value", "kind: sum", "kind: level", "kind: sum, id: unit"})
  void shouldGiveWhatTheSameDataGiveAsALongFile(String keys) {
    Random random = new Random(7);
    StringBuilder wide = new StringBuilder("unit");
    StringBuilder tall = new StringBuilder("unit,t,v");
    IntStream.rangeClosed(1, 12).forEach(month -> wide.append(",2019M").append(month));
    for (int unit = 0; unit < 20; unit++) {
      wide.append("/U").append(unit);
      for (int month = 1; month <= 12; month++) {
        int value = random.nextInt(4);
        wide.append(",").append(value);
        tall.append(" U%d,2019-%02d,%d".formatted(unit, month, value));
      }
    }
    List<String> expected =
        OneSeries.read(
                work.csv("long.csv", tall.toString()),
                "period: quarter",
                "file: long.csv, shape: unit, time: t, value: v, kind: sum")
            .records();
    assertThat(read("quarter", keys, wide.toString()).records()).hasSize(240).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"year, 2019 A 12", "quarter, 2019-Q1 A 3", "month, 2019-01 A 1"})
  void shouldReadOneKindOfPeriodOfSeveral(String period, String record) {
    assertThat(read(period, "kind: sum", "unit,2019,2019Q1,2019-M01/A,12,3,1").records())
        .containsExactly(record);
  }

  @Test
  void shouldNotTakeAnEmptyCellForZero() {
    assertThat(read("year", "kind: sum", "unit,2019,2020/A,1,/B,,").records())
        .containsExactly("2019 A 1", "2019 B NA", "2020 A NA", "2020 B NA");
  }

  @Test
  void shouldCountOnceWhatTwoReleasesShare() {
    work.csv("a.csv", "unit,2019 A,1").csv("b.csv", "unit,2019,2020 A,1,2");
    assertThat(
            OneSeries.read(
                    work,
                    "period: year",
                    "file: [a.csv, b.csv], shape: unit, kind: sum, wide: true")
                .records())
        .containsExactly("2019 A 1", "2020 A 2");
  }

  @Test
  void shouldWarnOfASumOfSeveralIndicators() {
    String text = "unit,Indicator Code,Indicator Name,2019/A,GDP,Output,1/A,POP,People,2";
    assertThat(read("year", "kind: sum", text).warnings())
        .singleElement()
        .asString()
        .contains("'Indicator Code', such as 'GDP', 'POP'");
    assertThat(read("year", "kind: sum, where: {Indicator Code: [GDP, POP]}", text).warnings())
        .isEmpty();
  }

  @Test
  void shouldRejectBadRowsThatLookLikeAFooter() {
    OneSeries read =
        read("year", "kind: value", "unit,2019,2020/A,1,2/Note: cut/B,3,4//C,5 m,6k/D,7");
    assertThat(read.records()).hasSize(4);
    assertThat(read.rejects()).hasSize(3).anyMatch(row -> row.contains("column '2019', '5 m'"));
  }

  @Test
  void shouldWarnOfColumnsThatItLeavesOut() {
    String text = "unit,2019,2020*,2990/A,1,2,3";
    assertThat(read("year", "kind: value", text).warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("1 of 3 columns", "'2020*'"),
            second -> assertThat(second).contains("1 of 2 values", "2990", "max_future"));
    assertThat(read("year\nto: 2019", "kind: value", "unit,2019,2990/A,1,3").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          year  | kind: value           | unit,a,b/A,1,2           | no column that names a period
          year  | kind: value           | unit,2019,YR2019/A,1,2   | two columns for 2019
          month | kind: value           | unit,2019/A,1            | add 'period: year'
          year  | kind: value           | unit,k,2019/A,p,1/A,q,2  | several indicators
          year  | kind: value, time: k  | unit,k,2019/A,p,1        | the headers give the times
          """)
  void shouldRefuseWhatItCannotRead(String period, String keys, String text, String message) {
    assertThatThrownBy(() -> read(period, keys, text))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(message);
  }

  @Test
  void shouldReadOrRefuseAnyMutation() {
    Fuzzer.ofText(
            "wide",
            "n,geo\\TIME_PERIOD\t2019 \t2020-Q1 \n1,DE\t1.5 p\t: c\n2,Congo\t: \t2 \n",
            "n,geo,2019 [YR2019],Y2020,2990\n1,NA,..,\"1,200.5\",3\n2,840,1,,\n\nSource: x, 2020\n")
        .withTokens("\\TIME", "2019M13", "01/02/2020", ": ", "..", "geo", "Korea")
        .run(
            300,
            bytes -> {
              Files.write(work.path("x.csv"), bytes);
              OneSeries read =
                  OneSeries.read(
                      work,
                      "period: year",
                      "file: x.csv, shape: unit, kind: sum, wide: true, unit: geo,"
                          + " recode: countries, where: {n: {min: 1, max: 2020, not: 7}}");
              assertThat(read.counts().current()).isEqualTo(read.records().size());
            });
  }
}
