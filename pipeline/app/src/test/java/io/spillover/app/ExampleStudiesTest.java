package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The studies in deploy/, on made-up rows under the publishers' column names. */
class ExampleStudiesTest {
  private Workspace work;

  @BeforeEach
  void publish(@TempDir Path directory) {
    work = new Workspace(directory);
    new Workspace(directory.resolve("data"))
        .csv(
            "states2016.csv",
            """
            stateabb,ccode,statenme,styear,stmonth,stday,endyear,endmonth,endday,version
            AAA,1,Aland,1990,1,1,1992,12,31,1 BBB,255,Bland,1991,6,2,1992,12,31,1
            """)
        .csv("NMC-60-abridged.csv", "stateabb,ccode,year,milex,cinc AAA,1,1991,-9,.25")
        .csv(
            "contdird.csv",
            "dyad,state1no,state2no,year,conttype 1255,1,255,1991,1 1255,1,255,1992,4")
        .csv(
            "MIDB 5.0.csv",
            "dispnum,stabb,ccode,stday,stmon,styear,endday,endmon,endyear"
                + " 9001,\"BBB\",255,-9,7,1991,2,-9,1992")
        .csv(
            "dyadic_mid_4.02.csv",
            "disno,statea,stateb,rolea,durindx,year 9001,255,1,1,1,1991 9001,255,1,1,2,1992"
                + " 9001,1,255,3,1,1991")
        .csv(
            "organizedviolencecy_v25_1.csv",
            "country_id_cy,year_cy,sb_total_deaths_best_cy 260,1991,12 1,1991,0")
        .write(
            "GEDEvent_v1_0_1.csv",
            """
            id,type_of_violence,source_article,country_id,date_start,best
            1,3,"a, ""b""
            c",1,2020-01-07 00:00:00.000,4
            2,1,,1,2020-01-09 00:00:00.000,1
            """)
        .write(
            "GEDEvent_v1_0_2.csv",
            "id,type_of_violence,country_id,date_start,best\n2,1,1,2020-01-09 00:00:00.000,6");
  }

  private List<String> tablesOf(String name) throws IOException {
    Workspace.Outcome outcome =
        work.study(Files.readString(Path.of("../../deploy/studies", name))).run("validate");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    work.fit();
    return work.lines("tables.csv", "");
  }

  @Test
  void shouldReadUcdpEventsAndTheirNextRelease() throws IOException {
    assertThat(tablesOf("ucdp-ged.yaml"))
        .containsExactly(
            "deaths,2020-01,1,,,10", "events,2020-01,1,,,2", "one_sided,2020-01,1,,,1");
  }

  @Test
  void shouldReadTheCowFiles() throws IOException {
    assertThat(tablesOf("cow.yaml"))
        .containsExactly(
            "border,1991,,AAA,BBB,1",
            "cinc,1991,AAA,,,0.25",
            "initiated,1991,,BBB,AAA,1",
            "involved,1991,BBB,,,1",
            "involved,1992,BBB,,,1",
            "member,1990,AAA,,,1",
            "member,1991,AAA,,,1",
            "member,1991,BBB,,,1",
            "member,1992,AAA,,,1",
            "member,1992,BBB,,,1",
            "milex,1991,AAA,,,");
  }

  @Test
  void shouldBringGleditschWardCodesToCow() throws IOException {
    assertThat(tablesOf("ucdp-with-cow.yaml"))
        .contains("deaths,1991,255,,,12", "deaths,1991,1,,,0", "member,1991,255,,,1");
  }
}
