package io.spillover.app.files.draft;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drafts from made-up rows in the layouts of known publishers. */
class PublishersDraftTest {
  private Drafting draft;

  @BeforeEach
  void start(@TempDir Path directory) {
    draft = new Drafting(directory);
  }

  @Test
  void shouldLetALaterReleaseOfAcledCorrectAnEarlierOne() {
    String header =
        "event_id_cnty,event_date,year,event_type,iso,country,admin1,latitude,longitude,source,fatalities,timestamp\n";
    draft.file(
        "b.csv",
        header
            + "MLI1,05 March 2020,2020,Battles,466,Mali,Gao,16.2,0.1,A,3,1600000000\n"
            + "NER1,06 March 2020,2020,Protests,562,Niger,Diffa,13.3,12.6,B,0,1600000000\n");
    draft.file(
        "a.csv", header + "MLI1,05 March 2020,2020,Battles,466,Mali,Gao,16.2,0.1,A,7,1700000000\n");

    assertThat(draft.cells())
        .containsExactlyInAnyOrder(
            "events 2020-03 Mali 1",
            "events 2020-03 Niger 1",
            "fatalities 2020-03 Mali 7",
            "fatalities 2020-03 Niger 0");
    assertThat(draft.warnings()).contains("{event_type: {not: [Protests]}}");
  }

  @Test
  void shouldAddUpAcledsWeeklyCountsByProvince() {
    draft.file(
        "weeks.csv",
        """
        WEEK,COUNTRY,ADMIN1,EVENT_TYPE,SUB_EVENT_TYPE,EVENTS,FATALITIES,POPULATION_EXPOSURE,ID
        2020-03-07,Mali,Gao,Battles,Armed clash,4,9,1000,11
        2020-03-07,Mali,Gao,Riots,Mob violence,2,0,1000,11
        2020-03-07,Mali,Mopti,Battles,Armed clash,1,1,500,12
        """);

    assertThat(draft.cells())
        .contains("events 2020-W10 Gao 6", "fatalities 2020-W10 Gao 9")
        .hasSize(4);
  }

  @Test
  void shouldKeepUcdpsEventsOfAnUnknownProvinceOutOfProvinces() {
    draft
        .map("'code': 'W'", "'code': 'E'")
        .file(
            "ged.csv",
            """
            id,year,type_of_violence,where_prec,latitude,longitude,country,date_start,date_end,best,high
            1,2020,1,1,0.5,0.5,Mali,2020-01-05 00:00:00.000,2020-01-05 00:00:00.000,3,9
            2,2020,1,6,0.5,1.5,Mali,2020-01-06 00:00:00.000,2020-01-06 00:00:00.000,5,9
            3,2020,3,4,0.5,1.5,Mali,2020-06-06 00:00:00.000,2020-06-06 00:00:00.000,2,9
            4,2020,3,1,40,40,Turkey,2020-06-06 00:00:00.000,2020-06-06 00:00:00.000,8,9
            """);

    assertThat(draft.cells())
        .filteredOn(cell -> cell.startsWith("deaths"))
        .containsExactly("deaths 2020-01 W 3", "deaths 2020-06 E 2");
    assertThat(draft.warnings())
        .contains(
            "1 of 4 events (25%) whose province is unknown",
            "lie in no place", "spans only 6 months");
    assertThat(draft.work().lines("forecasts.csv", "next_month,2020-07,")).hasSize(2);
  }

  @Test
  void shouldReadUcdpsCountryYears() {
    draft.file(
        "cy.csv",
        """
        country_id_cy,country_cy,year_cy,sb_dyad_count_cy,sb_total_deaths_best_cy
        432,Mali,2019,2,40
        432,Mali,2020,3,50
        """);

    assertThat(draft.cells())
        .containsExactly("state_based 2019 Mali 40", "state_based 2020 Mali 50");
  }

  @Test
  void shouldKnowTheLostYearAndTheRoundedIdsOfTheTerrorismDatabase() {
    draft.file(
        "gtd.csv",
        """
        eventid,iyear,imonth,iday,country,country_txt,nkill
        1.99201E+11,1992,1,0,123,Mali,2
        1.99201E+11,1992,0,0,123,Mali,1
        1.99401E+11,1994,1,9,146,Niger,4
        """);

    assertThat(draft.cells())
        .contains("events 1992 Mali 2", "nkill 1992 Mali 3", "nkill 1994 Niger 4");
    assertThat(draft.study()).contains("gaps: [1993]");
    assertThat(draft.warnings()).contains("spreadsheet has rounded");
  }

  @Test
  void shouldJoinIcewsToTheWorldBankByTheTableOfCountries() {
    draft.file(
        "events.tab",
        """
        Event ID|Event Date|Source Name|Source Country|CAMEO Code|Intensity|Target Country|Country
        1|2020-01-05|"Bibi|South Korea|190|-10|Russian Federation|Russian Federation
        2|2020-01-06|Police|South Korea|040|1|Russian Federation|South Korea
        3|2020-01-07|Citizen||040|1|South Korea|South Korea
        """
            .replace('|', '\t'));
    draft.file(
        "wdi.csv",
        """
        Country Name,Country Code,Series Name,Series Code,2019 [YR2019],2020 [YR2020]
        "Korea, Rep.",KOR,GDP (current US$),NY.GDP,..,16
        "Korea, Rep.",KOR,"Population, total",SP.POP,51,52
        Russian Federation,RUS,GDP (current US$),NY.GDP,..,15
        World,WLD,GDP (current US$),NY.GDP,870,850
        Euro area,EMU,GDP (current US$),NY.GDP,130,131
        ,,,,,
        Last Updated: 06/28/2024,,,,,
        """);

    assertThat(draft.cells())
        .contains(
            "events 2020-01 KOR 2",
            "interactions 2020-01 KOR RUS 2",
            "hostile_interactions 2020-01 KOR RUS 1",
            "gdp 2020 KOR 16",
            "population_total 2019 KOR 51")
        .noneMatch(cell -> cell.matches(".*(WLD|EMU).*"));
  }

  @Test
  void shouldRunComtradesFlowsFromExporterToImporterAndCountNoneTwice() {
    draft.file(
        "trade.csv",
        """
        typeCode,period,reporterISO,flowCode,partnerISO,cmdCode,motCode,primaryValue
        C,202101,AAA,X,BBB,27,0,10
        C,202101,AAA,X,BBB,27,2100,6
        C,202101,AAA,X,BBB,2709,0,7
        C,202101,AAA,X,BBB,85,0,5
        C,202101,AAA,X,W00,27,0,99
        C,202101,AAA,X,_X,27,0,89
        C,202101,AAA,M,BBB,27,0,3
        """);

    assertThat(draft.cells())
        .containsExactlyInAnyOrder("exports 2021-01 AAA BBB 15", "imports 2021-01 BBB AAA 3");
  }

  @Test
  void shouldReadComtradesOlderColumns() {
    draft.file(
        "trade.csv",
        """
        Year,Period,Trade Flow Code,Trade Flow,Reporter Code,Reporter,Reporter ISO,Partner Code,Partner,Partner ISO,Commodity Code,Trade Value (US$)
        2008,2008,1,Import,4,Aland,AAA,0,World,WLD,TOTAL,50
        2008,2008,1,Import,4,Aland,AAA,8,Borea,BBB,TOTAL,20
        2008,2008,1,Import,4,Aland,AAA,8,Borea,BBB,01,2
        """);

    assertThat(draft.cells()).containsExactly("imports 2008 BBB AAA 20");
  }

  @Test
  void shouldTakeOneLevelOfEurostatsRegionsAndEachUnitOfMeasureApart() {
    draft.file(
        "table.tsv",
        """
        freq,sex,unit,geo\\TIME_PERIOD|2019 |2020\s
        A,T,NR,AT|30 |31 p
        A,T,NR,AT1|10 |: c
        A,T,NR,AT2|20 |21 e
        A,F,NR,AT2|11 |12\s
        A,M,NR,AT2|9 |9\s
        A,T,PC,AT2|66 |67\s
        A,T,NR,EU27_2020|900 |901\s
        """
            .replace('|', '\t'));

    assertThat(draft.cells())
        .contains("nr 2019 AT1 10", "nr 2020 AT2 21", "pc 2019 AT2 66")
        .noneMatch(cell -> cell.matches(".* (AT|EU27_2020) .*"));
  }

  @Test
  void shouldReadEurostatsRowsOfObservationsAsFlows() {
    draft.file(
        "asylum.csv",
        """
        DATAFLOW,LAST UPDATE,freq,citizen,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG
        ESTAT:X(1.0),15/09/24 23:00:00,Q,SY,PER,AT,2020-Q1,5,p
        ESTAT:X(1.0),15/09/24 23:00:00,Q,AF,PER,AT,2020-Q1,7,
        """);

    assertThat(draft.cells())
        .containsExactlyInAnyOrder("value 2020-Q1 SY AT 5", "value 2020-Q1 AF AT 7");
  }
}
