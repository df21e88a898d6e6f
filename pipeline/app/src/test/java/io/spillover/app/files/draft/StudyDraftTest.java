package io.spillover.app.files.draft;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drafts from tables of no known publisher, from several files, and from maps. */
class StudyDraftTest {
  private Drafting draft;

  @BeforeEach
  void start(@TempDir Path directory) {
    draft = new Drafting(directory);
  }

  /** Rows are parted by spaces, and the expected cells by semicolons. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "district,date,events A,2020-01-05,4 A,2020-01-05,3 | events 2020-01 A 7",
        "economy,,pop A,YR2018,10 A,YR2019,11 | pop 2018 A 10;pop 2019 A 11",
        "country,x,x A,1,2 | x all A 1;column3 all A 2",
        "unit,country,year,value Persons,A,2000,1 Persons,B,2000,2 | value 2000 A 1;value 2000 B 2",
        "country,year,sex,n A,2000,F,1 A,2000,M,2 A,2000,Total,3 | n 2000 A 3",
        "country,year,item,value A,2000,gdp,9 A,2000,pop,2 | gdp 2000 A 9;pop 2000 A 2",
        "country,year,gdp A,2000,1 World,2000,5 | gdp 2000 A 1",
        "country,year,gdp A,2000,-99 A,2001,.. A,2002,3 | gdp 2000 A ;gdp 2001 A ;gdp 2002 A 3",
        "country,district,year,n A,North,2000,1 A,South,2000,2 B,North,2000,3"
            + " | n 2000 A:North 1;n 2000 A:South 2;n 2000 B:North 3",
        "country,date,price A,2020-01-31,5 A,2020-02-29,6 | price 2020-01 A 5;price 2020-02 A 6",
        "country,date,price A,2020-01-06,5 A,2020-01-07,6 B,2020-01-06,7"
            + " | price 2020-01-06 A 5;price 2020-01-07 A 6;price 2020-01-06 B 7",
        "id,country,year,gdp 1,A,2000,5 2,B,2000,6 | gdp 2000 A 5;gdp 2000 B 6",
        "id,country,date,population 1,A,43835,900 2,A,43836,900 | events 2020-01 A 2",
        "id,country,date 1,A,14-Jan-23 2,A,15-Jan-23 | events 2023-01 A 2",
        "country,2019,2020 A,1,2 | value 2019 A 1;value 2020 A 2",
        "source,target,border B,A,1 B,C,1 | border all A B 1;border all B C 1",
      })
  void shouldGiveExactlyTheseCells(String rows, String cells) {
    assertThat(draft.file("t.csv", rows.replace(' ', '\n')).cells())
        .containsExactlyInAnyOrder(cells.split(";", -1));
  }

  @Test
  void shouldDoubtNothingAboutAnOrdinaryPanel() {
    assertThat(
            draft.file("t.csv", "country,year,gdp\nA,2000,1\nB,2000,2\n").init("--strict").status())
        .isZero();
    assertThat(draft.study()).doesNotContain("Check:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,country,date 1,A,03/04/2020 2,A,05/06/2020 | dates: day-first",
        "country,deaths A,1 A,2 | adds up the rows",
        "country,year,cases A,2000,1 B,2001,2 C,2002,1 | absent: zero",
        "thing,x A,1 B,2 | takes 'thing' for the unit",
        "exporter,importer,flow A,B,1 A,C,2 | shape: undirected",
        "country,year,x A,2000,1 B,2000,2,3 | rejects 1 of 2 rows",
      })
  void shouldSayWhatItIsUnsureOfInTheDraftAndOnTheTerminal(String rows, String words) {
    Workspace.Outcome outcome = draft.file("t.csv", rows.replace(' ', '\n')).init("--strict");

    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).contains("warning: ", words);
    assertThat(draft.study().replaceAll("\n# +", " ")).contains("Check:", words);
  }

  @Test
  void shouldJoinFilesThatContinueEachOtherAndNoOthers() {
    draft
        .file("gdp.csv", "country,year,value\nA,2000,1\n")
        .file("later.csv", "country,year,value\nA,2001,2\n")
        .file("pop.csv", "country,year,value\nA,2000,3\n");

    assertThat(draft.cells()).containsExactly("gdp 2000 A 1", "gdp 2001 A 2", "pop 2000 A 3");
  }

  @Test
  void shouldSayThatTwoTablesShareNoUnits() {
    draft.file("a.csv", "unit,x\nA,1\nB,2\nC,3\n").file("b.csv", "unit,y\n1,1\n2,2\n").init();

    assertThat(draft.warnings()).contains("2 of 2 units (100%) of b.csv are not in a.csv");
  }

  @Test
  void shouldBringEachTableToTheMapsIdsOrLeaveItOut() {
    draft
        .map("'name': 'São Tomé', 'code': '01'", "'name': 'Bela', 'code': '02'")
        .file("a.csv", "fips,x\n1,5\n2,6\n")
        .file("b.csv", "district,y\nSAO TOME,7\nBela,8\n")
        .file("c.csv", "country,z\nMali,1\nChad,2\n");

    assertThat(draft.cells())
        .containsExactlyInAnyOrder(
            "x all 01 5", "x all 02 6", "y all 01 7", "y all 02 8", "border all 01 02 1");
    assertThat(draft.warnings()).contains("the series of c.csv are left as comments");
  }

  @Test
  void shouldRecodeCountriesToTheCodesOfAMap() {
    draft
        .map("'iso_a3': 'CIV'", "'iso_a3': 'MMR'")
        .file("a.csv", "country,x\nIvory Coast,5\nBurma,6\n");

    assertThat(draft.cells()).contains("x all CIV 5", "x all MMR 6");
  }

  @Test
  void shouldPutPointsWithoutAMapOrAUnitInAGrid() {
    draft.file(
        "e.csv",
        "id,date,lat,lon,note\n1,2020-01-05,0.2,0.2,a\n2,2020-05-05,0.7,1.2,b\n3,2020-05-05,,,c\n");

    assertThat(draft.cells()).contains("events 2020-01 129961 1", "events 2020-05 130683 1");
    assertThat(draft.warnings()).contains("1 of 3 rows (33%) without coordinates");
  }

  @Test
  void shouldKeepAnyTextInsideItsScalarOrComment() {
    draft.file("it's #1.csv", "country,kind,\"a\nmodels: [b\"\nA,\"x\u2028: {y\",1\nA,'z' #,2\n");

    assertThat(draft.cells()).hasSize(2);
  }

  @Test
  void shouldRefuseTwoMapsAndAnEmptyTable() {
    assertThat(draft.file("t.csv", "country,x\n").init().err()).contains("t.csv has no rows");
    draft.map("'a': 1", "'a': 2").file("other.geojson", draft.work().read("map.json"));
    assertThat(draft.init().err()).contains("are both maps");
  }
}
