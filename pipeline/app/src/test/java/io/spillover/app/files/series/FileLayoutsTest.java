package io.spillover.app.files.series;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Rows that are not one record each, and ids that are not the study's, with the expected values
 * written out.
 */
class FileLayoutsTest {
  private Workspace work;

  @BeforeEach
  void open(@TempDir Path directory) {
    work = new Workspace(directory);
  }

  private Workspace.Outcome fit(String top, String keys, String rows) {
    return work.csv("x.csv", rows)
        .study("study: s\n" + top + "\nseries:\n  x: {file: x.csv, " + keys + "}")
        .fit();
  }

  private List<String> table() {
    return work.lines("tables.csv", "x,").stream()
        .map(line -> line.replaceAll(",+", " ").strip())
        .toList();
  }

  @Test
  void shouldPlaceADateWithUnknownPartsOnlyWhereItsPeriodIsKnown() {
    String rows =
        "unit,y,m,d A,2000,3,-9 A,2000,3,0 A,2000,Mar,31 B,2000,-9,-9 C,-9,1,1 D,2000,2,30";
    String keys = "shape: unit, kind: sum, time: [y, m, d]";

    assertThat(fit("period: month", keys, rows).err())
        .contains(
            "'2000 -9 -9' is a whole year",
            "vague_dates",
            "'2000 2 30' is not a date",
            "3 rejected");
    assertThat(table()).containsExactly("2000-03 A 3");
    fit("period: month", keys + ", vague_dates: place", rows);
    assertThat(table()).containsExactly("2000-01 B 1", "2000-03 A 3");
    fit("period: year", "shape: unit, kind: sum, time: {year: y, month: m, day: d}", rows);
    assertThat(table()).containsExactly("2000 A 3", "2000 B 1");
  }

  @Test
  void shouldHoldASpellInEveryPeriodThatItTouches() {
    String rows =
        "unit,from,to A,1999-12-31,2001-01-01 A,2001-06-01,2001 B,2001, C,2002,9999-12-31"
            + " D,2002,2001";
    String keys = "shape: unit, start: from, end: to, kind: ";

    assertThat(fit("period: year", keys + "value", rows).err())
        .contains("2 spells without an end", "through 2002", "before the spell's start");
    assertThat(table())
        .containsExactly("1999 A 1", "2000 A 1", "2001 A 1", "2001 B 1", "2002 B 1", "2002 C 1");
    assertThat(fit("period: year", keys + "sum, through: 2003", rows).err())
        .doesNotContain("without an end");
    assertThat(table())
        .containsExactly(
            "1999 A 1",
            "2000 A 1",
            "2001 A 2",
            "2001 B 1",
            "2002 B 1",
            "2002 C 1",
            "2003 B 1",
            "2003 C 1");
  }

  @Test
  void shouldCountSpellsAsADayByDayWalkDoes() {
    Random random = new Random(4);
    StringBuilder rows = new StringBuilder("unit,from,to");
    Map<String, Integer> expected = new TreeMap<>();
    for (int spell = 0; spell < 200; spell++) {
      LocalDate from = LocalDate.of(1968, 1, 1).plusDays(random.nextInt(1000));
      LocalDate to = from.plusDays(random.nextInt(200));
      String unit = "U" + random.nextInt(3);
      rows.append(" %s,%s,%s".formatted(unit, from, to));
      from.datesUntil(to.plusDays(1))
          .map(YearMonth::from)
          .distinct()
          .forEach(month -> expected.merge(month + " " + unit, 1, Integer::sum));
    }
    fit("period: month", "shape: unit, kind: sum, start: from, end: to", rows.toString());
    assertThat(table())
        .isEqualTo(
            expected.entrySet().stream()
                .map(cell -> cell.getKey() + " " + cell.getValue())
                .toList());
  }

  @Test
  void shouldMakeIdsOfSeveralColumnsWithoutRunningTwoTogether() {
    String rows = "a,b,state,county,x 1:2,3,32,007,1 1,2:3,32,007,2 5,1,06,001,4 5,1,06,001,8";
    String keys = "shape: unit, kind: sum, value: x, id: [a, b], unit: [state, county]";
    fit("", keys, rows);
    assertThat(table()).containsExactly("all 06:001 8", "all 32:007 3");
    fit("", keys + ", join: none", rows);
    assertThat(table()).containsExactly("all 06001 8", "all 32007 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"kind: value", "kind: sum", "kind: sum, id: id"})
  void shouldTakeBothDirectionsOfARowOrNeither(String keys) {
    fit(
        "",
        "shape: directed, value: out, reverse: back, missing: [-9], absent: missing, " + keys,
        "id,source,target,out,back 1,A,B,2,2 2,A,C,-9,5 3,B,C,1,?");
    assertThat(table()).containsExactly("all A B 2", "all A C", "all B A 2", "all C A 5");
    assertThat(work.lines("rejects.csv", "")).singleElement().asString().endsWith(",4,back,?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[in/v9.csv, in/v10.csv]", "in/v*.csv", "in"})
  void shouldReadSeveralFilesInOrderEachWithItsOwnHeader(String files) {
    new Workspace(work.path("in"))
        .csv("v9.csv", "id,unit,x 1,A,1 2,B,2")
        .csv("v10.csv", "x;unit;id 5;A;1 7;C;3")
        .write("~$v11.csv", "lock");
    String study = "study: s\nseries:\n  x: {shape: unit, value: x, file: " + files + ", kind: ";
    work.study(study + "sum, id: id}").fitted();
    assertThat(table()).containsExactly("all A 5", "all B 2", "all C 7");
    assertThat(work.study(study + "value}").fit().err())
        .contains("1 row with another value", "v10.csv:2 and", "v9.csv:2");
    assertThat(table()).containsExactly("all A 5", "all B 2", "all C 7");
  }

  @Test
  void shouldRecodeByDateAndRejectKeepOrDropWhatTheTableLacks() {
    work.csv(
        "codes.csv",
        "code,iso,from,to 345,YUG,,2005 345,SRB,2006, 004,AFG,, 565,NA,, 260,DEU,, 265,DEU,,"
            + " 347,,,");
    String top =
        """
        period: year
        recodings:
          iso: {file: codes.csv, from: code, to: iso, start: from, end: to, ids: {347: XKX}\
        """;
    String keys = "shape: unit, kind: sum, time: t, recode: iso";
    String rows = "unit,t 345,2005-12-31 345,2006 565,2006 260,2006 265,2006 347,2006 4,2006";
    List<String> matched =
        List.of("2005 YUG 1", "2006 DEU 2", "2006 NA 1", "2006 SRB 1", "2006 XKX 1");

    assertThat(fit(top + "}", keys, rows).err())
        .contains("x.csv:8", "'4' is not in the recoding 'iso' (is it '004'?)");
    assertThat(table()).isEqualTo(matched);
    assertThat(fit(top + ", unmatched: drop}", keys, rows).err())
        .contains("leaves out 1 of 7 rows (14%)", "1 id: '4' (is it '004'?)");
    assertThat(table()).isEqualTo(matched);
    assertThat(work.run("validate").out())
        .containsPattern("(?s)1 id with no match in the recoding 'iso'.*\\b4 +004");
    assertThat(fit(top + ", unmatched: keep}", keys, rows).status()).isZero();
    assertThat(table()).hasSize(6).containsAll(matched).contains("2006 4 1");
    assertThat(fit(top.replace("start: from, end: to, ", "") + "}", keys, rows).err())
        .contains("codes.csv:3: '345' becomes 'SRB' here and 'YUG' on line 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"units: member", "", "units: [Côte-d'Ivoire, Russia, Germany, Chad, 200, 004]"})
  void shouldListIdsThatMatchNothingWithTheirLikelyMatches(String units) {
    String out =
        work.csv("m.csv", "unit Côte-d'Ivoire Russia Germany Chad 200 004")
            .csv("x.csv", "unit COTE_DIVOIRE Russian_Federation Germnay Chad 201")
            .study(
                "study: s\n"
                    + units
                    + """

                    series:
                      member: {shape: unit, kind: sum, file: m.csv}
                      x: {shape: unit, kind: sum, file: x.csv}\
                    """)
            .run("validate")
            .out();
    assertThat(
            out.substring(out.indexOf("Series 'x' has 4 ids"))
                .lines()
                .skip(2)
                .map(line -> line.strip().replaceAll(" +", " "))
                .filter(line -> !line.isEmpty()))
        .containsExactly(
            "201", "COTE_DIVOIRE Côte-d'Ivoire", "Germnay Germany", "Russian_Federation Russia");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "kind: level, start: a, end: b | use kind: value",
        "kind: sum, start: a | the key 'end' is missing",
        "kind: sum, start: a, end: b, id: c | a spell is known by",
        "kind: value, reverse: b | shape: directed",
        "kind: sum, time: [a, b, c, d] | three parts at most",
        "kind: sum, recode: iso | there is no recoding 'iso'",
        "kind: sum, encoding: klingon | not a known encoding",
      })
  void shouldRefuseKeysThatMakeNoSense(String keys, String message) {
    assertThat(fit("period: year", "shape: unit, " + keys, "unit,a,b,c").err())
        .contains("study.yaml:4: series.x", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Country;Year;GDP($);Pop A;2000;1,5;3 A;2001;2,5;4 | gdp,2001,A,,,2.5",
        "id,country_id,date_start,date_end,best 1,700,2020-01-05,2020-01-06,3"
            + " 2,700,2020-01-09,2020-01-09,4 | best,2020-01,700,,,7",
        "exporter,importer,year,flow A,B,2000,5 B,A,2000,6 | flow,2000,,B,A,6",
        "ccode,styear,stmonth,endyear,endmonth 2,1990,1,1992,-9 | spells,1991,2,,,1",
        "iyear,imonth,iday,country 1990,0,0,A 1990,5,1,A | events,1990,A,,,2",
        "name,2020,log a,1,3 b,2,4 | x2020,all,b,,,2",
      })
  void shouldDraftAStudyThatRunsAsItIs(String rows, String cell) {
    String[] init = {
      "init",
      work.csv("it's.csv", rows).path("it's.csv").toString(),
      "--out",
      work.path("study.yaml").toString()
    };
    assertThat(Workspace.spillover(init).status()).isZero();
    assertThat(work.fitted().lines("tables.csv", "")).contains(cell);
    assertThat(Workspace.spillover(init).err()).contains("exists");
  }

  @Test
  void shouldKeepApartRowsOfTwoFilesThatDifferOnlyInACodePagesLetters() throws IOException {
    Charset cyrillic = Charset.forName("windows-1251");
    Files.writeString(work.path("a.csv"), "unit\nКиїв\n", cyrillic);
    Files.writeString(work.path("b.csv"), "unit\nРига\n", cyrillic);
    work.study(
            """
            study: s
            series:
              x: {shape: unit, kind: sum, file: [a.csv, b.csv], encoding: cp1251}\
            """)
        .fitted();
    assertThat(table()).containsExactly("all Київ 1", "all Рига 1");
  }

  @Test
  void shouldWarnWhenARecodingUsesNaForNoMatch() {
    work.csv("codes.csv", "code,iso 565,NA 817,NA 2,US");
    assertThat(
            fit(
                    "recodings: {iso: {file: codes.csv, from: code, to: iso}}",
                    "shape: unit, kind: sum, recode: iso",
                    "unit 2")
                .err())
        .contains("2 ids ('565', '817') into the one unit 'NA'");
  }
}
