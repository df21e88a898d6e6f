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
            AAA,1,Aland,2000,1,1,2002,12,31,1 BBB,255,Bland,2001,6,2,2002,12,31,1
            """)
        .csv("NMC-60-abridged.csv", "stateabb,ccode,year,milex,cinc AAA,1,2001,-9,.25")
        .csv(
            "contdird.csv",
            "dyad,state1no,state2no,year,conttype 1255,1,255,2001,1 1255,1,255,2002,4")
        .csv(
            "MIDB 5.0.csv",
            "dispnum,stabb,ccode,stday,stmon,styear,endday,endmon,endyear"
                + " 9001,\"BBB\",255,-9,7,2001,2,-9,2002")
        .csv(
            "dyadic_mid_4.02.csv",
            "disno,statea,stateb,rolea,durindx,year 9001,255,1,1,1,2001 9001,255,1,1,2,2002"
                + " 9001,1,255,3,1,2001")
        .csv(
            "organizedviolencecy_v25_1.csv",
            "country_id_cy,year_cy,sb_total_deaths_best_cy 260,2001,12 1,2001,0")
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
            "border,2001,,AAA,BBB,1",
            "cinc,2001,AAA,,,0.25",
            "initiated,2001,,BBB,AAA,1",
            "involved,2001,BBB,,,1",
            "involved,2002,BBB,,,1",
            "member,2000,AAA,,,1",
            "member,2001,AAA,,,1",
            "member,2001,BBB,,,1",
            "member,2002,AAA,,,1",
            "member,2002,BBB,,,1",
            "milex,2001,AAA,,,");
  }

  @Test
  void shouldBringGleditschWardCodesToCow() throws IOException {
    assertThat(tablesOf("ucdp-with-cow.yaml"))
        .contains("deaths,2001,255,,,12", "deaths,2001,1,,,0", "member,2001,255,,,1");
  }
}
