package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.Browser.ENTER;
import static io.spillover.app.dashboard.Browser.LEFT;
import static io.spillover.app.dashboard.Browser.RIGHT;
import static io.spillover.app.dashboard.Browser.TAB;
import static io.spillover.app.dashboard.LiveStudy.LAST;
import static io.spillover.app.dashboard.LiveStudy.MARKUP;
import static io.spillover.app.dashboard.LiveStudy.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.spillover.app.Workspace;
import io.spillover.app.drawing.MapShapes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The page as a reader meets it. Run with {@code -Pbrowser}. */
@Tag("browser")
@ExtendWith(LiveStudy.Shared.class)
class BrowserTest {
  private static final String FIRST_ROW = ".ranking tbody tr";
  private static final String PIXEL_IN_OUTLINE =
      """
      (({ x, y, width, height }) => `rgb(${document.querySelector('canvas').getContext('2d')
        .getImageData(x + width / 2, y + height / 2, 1, 1).data.slice(0, 3).join(', ')})`)
        (document.querySelector('.outline').getBBox())
      """;
  private static final List<String> VIEWS =
      List.of(
          "overview",
          "map",
          "unit",
          "dyads",
          "estimates",
          "alerts",
          "scores",
          "fits",
          "warnings",
          "what-if");

  @TempDir private static Path directory;
  private static Browser browser;

  private final LiveStudy live;
  private String origin;

  BrowserTest(LiveStudy live) {
    this.live = live;
    origin = live.site.address();
  }

  @BeforeAll
  static void startBrowser() throws IOException {
    browser = new Browser(directory);
    browser.leave();
    browser.requests();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void assertNothingWentAstray() {
    int injected = browser.evaluate("document.querySelectorAll('main img, #tip *').length").asInt();
    browser.leave();
    List<String> requests = browser.requests();
    assertThat(browser.errors())
        .filteredOn(error -> !error.contains("Failed to load resource"))
        .isEmpty();
    assertThat(requests)
        .isNotEmpty()
        .allMatch(url -> url.startsWith(origin))
        .doesNotContain(origin + "x");
    assertThat(injected).isZero();
  }

  @Test
  void shouldMapEveryKindOfLayerAndKeepMarkupAsText() {
    open("map?rows=all");
    browser.sees(".simulated", "Simulated data");
    browser.sees(FIRST_ROW, MARKUP, "90");
    browser.sees(".unmapped", "2 units without a shape", MARKUP);
    assertThat(paintedShade("Mali")).startsWith("rise").isNotEqualTo(paintedShade("Kenya"));
    browser.clickAt(named("Chad"));
    browser.sees("tr.chosen", "Chad");

    browser.choose("layer", "forecasts/next");
    browser.sees("h2", "Forecast: next · 2002-03");
    browser.sees(".card:has(.chart .band)", "Chad", "observed");
    browser.choose("layer", "lags/nearby");
    browser.sees("h2", "nearby · " + LAST);
    browser.choose("layer", "moran/clustering");
    browser.sees("main", "hot spot", "Global Moran's I");
  }

  @Test
  void shouldSayWhichSeriesHoldsResultsBack() {
    try (HeldBackStudy held = new HeldBackStudy()) {
      origin = held.site.address();
      open("fits");
      browser.sees(
          ".notices", HeldBackStudy.CAUSE, "from 2021-01 to 2021-04", HeldBackStudy.DETAIL);
      browser.sees(".card .notice", HeldBackStudy.CAUSE + "model 'm' provisional in 2021-04");
      open("map");
      browser.choose("layer", "lags/nearby");
      browser.sees("main .notice", HeldBackStudy.CAUSE + "lag 'nearby' provisional");
      held.release();
      eventually(() -> assertThat(browser.texts(".notice")).isEmpty());
      browser.leave();
    }
  }

  @Test
  void shouldShowWarningsBesideTheNumbersAndNoZeroForAUnitThatDidNotExist() {
    try (ViewedStudy viewed = new ViewedStudy(SpoiltStudy.in(directory.resolve("spoilt")))) {
      origin = viewed.site.address();
      open("warnings");
      browser.sees(".connection", "From files");
      browser.sees("main", "events (series)", "'tcd'", "m (model)", "islands");
      open("estimates");
      browser.sees("main", "MDG");
      open("map?layer=tables/events&period=2010");
      browser.sees("main .notice.warn", "'tcd'");
      browser.sees(".ranking", "Kenya");
      assertThat(browser.texts(".ranking tbody th")).doesNotContain("South Sudan");
      open("map?layer=tables/events&period=2012");
      browser.sees("h2", "events · 2012");
      assertThat(browser.texts(".ranking td.number")).doesNotContain("0");
      open("dyads?layer=tables/raids&period=2010");
      browser.sees(".heat", "South Sudan");
      List<String> labels = browser.texts(".heat text").stream().distinct().toList();
      browser.evaluate("document.querySelector('.heat').focus()");
      browser.press(RIGHT.repeat(labels.indexOf("South Sudan")));
      browser.sees("#tip", "→ South Sudan\n–");
      browser.leave();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldLeadFromAnAlertOnAGridOrOnProvincesToItsUnit(boolean grid) {
    String name = grid ? PlacedStudy.CELL_NAME : "Centre";
    Path folder = directory.resolve("placed-" + grid);
    Workspace work =
        (grid ? PlacedStudy.grid(folder, "-12, 8, 4, 20") : PlacedStudy.provinces(folder)).fitted();
    try (ViewedStudy viewed = new ViewedStudy(work)) {
      origin = viewed.site.address();
      browser.open(origin);
      browser.sees(".feed li", name, "Mali", "surge · " + PlacedStudy.LAST);
      browser.sees(".totals", "437 in 4 units", "after 43 in 2020-11");
      browser.sees(
          ".tiles .card:nth-child(1)", "Greatest risks", "deaths in 2021-01", "25 or more");
      browser.sees(".tiles .card:nth-child(2) tbody tr", name, "+400");
      browser.sees(".tiles .card:nth-child(3) tbody tr", "−7");
      assertThat(browser.texts(".surface .country")).contains("Burkina Faso");

      browser.clickAt(".mark circle");
      browser.sees(".unit-name", name);
      browser.sees(".card:has(.surface)", "8 neighbours by “border”");
      browser.sees(".feed li", "observed 400");
      assertThat(browser.texts(".chart .fan")).hasSize(2 * 3);
      String unit = grid ? PlacedStudy.CELL : "P4";
      assertThat(Double.parseDouble(browser.texts(".outlook td").get(0)))
          .isCloseTo(
              work.number("forecasts.csv", "ahead,2021-01,1," + unit + ","), withinPercentage(1));
      browser.sees(".outlook .shares", "Own past", "Neighbours");

      open("map");
      assertThat(paintedShade(name)).isEqualTo("rise-6");
      browser.choose("layer", "exceedances/ahead");
      browser.choose("measure", "at_least_25");
      browser.sees("h2", "Risk: ahead, 25 or more · 2021-01");
      browser.sees(FIRST_ROW, "%");

      open("scores?threshold=25");
      browser.sees("main", "PIT histogram", "Reliability: 25 or more", "Brier score, 25+");
      assertThat(browser.texts(".pit rect")).hasSize(10);
      assertThat(browser.texts(".reliability circle")).isNotEmpty();
      browser.leave();
    }
  }

  @Test
  void shouldFindAUnitByNameAndKeepMarkupAsText() {
    open("overview");
    browser.sees(".feed li", MARKUP);
    browser.click(".feed a.unit");
    browser.sees(".unit-name", MARKUP);
    browser.type("input[name=find]", "burk");
    browser.sees(".matches", "1 unit found");
    browser.click(".matches a");
    browser.sees(".unit-name", "Burkina Faso");
    browser.sees(".card:has(.surface) .shortlist", "Niger", "Chad");
    open("unit?id=nowhere");
    browser.sees("main", "No such unit");
  }

  @Test
  void shouldWorkByKeyboardAlone() {
    open("map");
    browser.sees(FIRST_ROW, MARKUP);
    // Past the theme, the tabs and the layer menu lies the slider.
    browser.press(TAB.repeat(VIEWS.size() + 3) + LEFT + LEFT);
    browser.sees("h2", "events · 2001-12");
    browser.press(TAB + ENTER);
    browser.sees("h2", "events · " + LAST);
    browser.press(TAB + TAB + RIGHT);
    String second = browser.texts(".ranking tbody th").get(1);
    browser.sees("#tip", second);
    browser.sees("tr.chosen", second);
    browser.sees(".card:has(.chart .trace[d]) h2", second);
    browser.press(TAB.repeat(4) + LEFT + LEFT);
    browser.sees("#tip", "2002-01", "events: ");
    browser.type("nav a[href^='#dyads']", ENTER);
    browser.sees("main[data-view=dyads]", "Ranking");
  }

  @Test
  void shouldUpdateLiveWithoutLosingFocusOrSelections() {
    open("map?layer=tables/rain&period=2001-07");
    browser.sees(FIRST_ROW, "Mali");
    browser.type("input[name=find]", "i");
    live.rain("b,NER,2001-07,77 e,NER,2001-09,1");
    browser.sees(FIRST_ROW, "Niger", "77");
    eventually(
        () ->
            assertThat(browser.evaluate("document.querySelector('[name=period]').max").asText())
                .isEqualTo("2"));
    browser.sees("h2", "rain · 2001-07");
    browser.press("g");
    eventually(() -> assertThat(browser.texts(".ranking tbody th")).containsExactly("Niger"));
    assertThat(browser.evaluate("document.activeElement.value").asText()).isEqualTo("ig");
    browser.click("button[name=follow]");
    browser.sees("h2", "rain · 2001-09");
  }

  @Test
  void shouldShowDyads() {
    open("dyads?layer=tables/border");
    browser.sees(FIRST_ROW, " – ");
    browser.choose("layer", "tables/trade");
    browser.sees("main", "trade · " + LAST, "132 dyads");
    List<String> labels = browser.texts(".heat text");
    assertThat(labels).contains("Mali").anyMatch(label -> label.startsWith("<img"));
    browser.evaluate("document.querySelector('.heat').focus()");
    browser.press(RIGHT);
    browser.sees("#tip", labels.get(0) + " → " + labels.get(1));
    assertThat(download()).hasLineCount(133);
  }

  @Test
  void shouldChartEstimatesAndScores() {
    open("estimates");
    browser.sees("main", "No coefficients to show");
    browser.choose("model", "violence");
    eventually(
        () ->
            assertThat(browser.texts(".card:has(.chart .band) h2"))
                .containsExactly("(Intercept)", "strain", "W(grievance)"));
    browser.choose("show", "impacts");
    browser.sees(".tiles", "grievance: indirect");
    assertThat(download()).contains("violence," + LAST, ",indirect,");

    browser.click("nav a[href^='#scores']");
    browser.sees("table", "CRPS", "Model", "Always zero", "best");
    double mean =
        live.site
            .json("api/scores")
            .valueStream()
            .filter(
                row ->
                    row.get("horizon").asInt() == 1
                        && row.get("method").asText().equals("model")
                        && row.get("metric").asText().equals("crps"))
            .mapToDouble(row -> row.get("value").asDouble())
            .average()
            .orElseThrow();
    int column = browser.texts("thead th").indexOf("CRPS") - 1;
    assertThat(Double.parseDouble(browser.texts("tbody td").get(column).replace("best ", "")))
        .isCloseTo(mean, within(mean / 100));
  }

  @Test
  void shouldShowHowAnEstimateWasRevised() {
    try (StandbyDashboard other =
        new StandbyDashboard(
            RevisionRoutesTest.study(directory.resolve("revised")),
            MapShapes.read(null, null, null),
            directory.resolve("view"))) {
      origin = other.site.address();
      RevisionRoutesTest.publish(other.view(), 4);
      other.view().complete(Map.of());
      open("estimates?revised=1990");
      browser.sees(".tiles .card", "4 (3 to 5) in revision 4");
      browser.sees(".revisions tbody tr", "00:04:00 UTC", "closed", "final");
      browser.evaluate("document.querySelector('.chart').focus()");
      browser.press(LEFT + LEFT);
      browser.sees(
          "#tip",
          "revision 3",
          "estimate: 3 (2 to 4, provisional, quiet, 1970-01-01 00:03:00 UTC)");
      browser.leave();
    }
  }

  @Test
  void shouldListAlertsAndFits() {
    open("alerts");
    browser.choose("unit", MARKUP);
    browser.sees(".feed li", MARKUP, "surge · " + LAST, "observed 90");
    browser.choose("kind", "drift");
    browser.sees("main", "None matches these filters");

    browser.click("nav a[href^='#fits']");
    browser.sees(".tiles .card", "broken", "failed");
    browser.sees(".tiles .card:last-child", "violence", "8 ok", "published", "log likelihood");
    browser.click("select[name='period.violence'] option[value='2001-08']");
    browser.sees(".tiles .card:last-child dd", "2001-08");
  }

  @Test
  void shouldRunAWhatIfAndShowWhyOneIsRefused() {
    open("what-if?rows=all");
    browser.click("button[type=submit]");
    browser.sees("[role=alert]", "'broken' has no fit yet");

    browser.choose("model", "violence");
    browser.choose("change", "strain");
    browser.choose("adding", MARKUP);
    browser.click("button[name=another]");
    browser.choose("adding", "MLI");
    browser.type("input[name=amount]", ENTER);
    browser.sees(".stack h2", "strain +1 in " + MARKUP + ", Mali");
    assertThat(paintedShade("Mali")).startsWith("rise");
    assertThat(paintedShade("Kenya")).isEqualTo("zero");

    browser.choose("model", "gravity");
    browser.choose("change", "grievance");
    browser.click("button[type=submit]");
    browser.sees(".stack:has(.heat)", "expected log(trade)", "132 dyads");
  }

  @Test
  void shouldFitAPhoneAndTurnDark() {
    browser.resize(360);
    try {
      open("estimates?model=violence");
      for (String view : VIEWS) {
        browser.click("nav a[href^='#" + view + "']");
        browser.sees("main[data-view=" + view + "] :is(.download, form, .shortlist)", "");
        assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt())
            .as(view)
            .isLessThanOrEqualTo(360);
      }
      String background = "getComputedStyle(document.documentElement).backgroundColor";
      browser.choose("theme", "light");
      String light = browser.evaluate(background).asText();
      browser.choose("theme", "dark");
      assertThat(browser.evaluate(background).asText()).isNotEqualTo(light);
    } finally {
      browser.resize(1280);
    }
  }

  @Test
  void shouldGoFromLoadingToARankedTableToOffline() {
    MapShapes misfit = MapShapes.read(null, "iso2", null);
    try (StandbyDashboard other =
        new StandbyDashboard(live.work.study(), misfit, directory.resolve("view"))) {
      origin = other.site.address();
      open("map");
      browser.sees("h1", "simulated-world");
      browser.sees("main", "Loading");
      other.follow(live.service.connection());
      browser.sees("main", "match no shapes", "MLI");
      browser.sees(".connection", "Live");
    }
    browser.sees("[role=alert]", "may be out of date");
    browser.sees(".ranking", "MLI");
  }

  @Test
  void shouldDrawTheUsersMapWithItsNamesAsText() throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("map.json"),
            """
            {"features": [
              {"properties": {"code": "MLI", "label": "<b>West</b>"}, "geometry": {"type": "Polygon",
               "coordinates": [[[0, 0], [9000, 0], [9000, 9000], [0, 9000], [0, 0]]]}},
              {"properties": {"code": "KEN"}, "geometry": {"type": "Point", "coordinates": [12000, 500]}}]}
            """);
    try (StandbyDashboard other =
        new StandbyDashboard(
            live.work.study(), MapShapes.read(file, null, "label"), directory.resolve("view"))) {
      origin = other.site.address();
      other.follow(live.service.connection());
      open("map?rows=all");
      browser.clickAt(named("<b>West</b>"));
      browser.sees("tr.chosen", "<b>West</b>");
      assertThat(paintedShade("KEN")).startsWith("rise");
      browser.sees(".unmapped", "10 units without a shape");
    }
  }

  private void open(String view) {
    browser.open(origin + "#" + view);
  }

  /** The selector of a name that is written on the map. */
  private static String named(String name) {
    eventually(() -> assertThat(browser.texts(".surface > svg > text")).contains(name));
    return ".surface > svg > text:nth-of-type("
        + (browser.texts(".surface > svg > text").indexOf(name) + 1)
        + ")";
  }

  /** Chooses a unit in the ranking, and expects the canvas to have its swatch's colour there. */
  private static String paintedShade(String name) {
    eventually(
        () ->
            assertThat(browser.texts(".ranking tbody th")).anyMatch(text -> text.startsWith(name)));
    browser.evaluate(
        "[...document.querySelectorAll('.ranking button')].find((row) =>"
            + " row.textContent.startsWith(arguments[0])).click()",
        name);
    browser.sees("tr.chosen", name);
    assertThat(browser.evaluate(PIXEL_IN_OUTLINE))
        .isEqualTo(
            browser.evaluate(
                "getComputedStyle(document.querySelector('.chosen .swatch')).backgroundColor"));
    return browser.evaluate("document.querySelector('.chosen .swatch').classList[1]").asText();
  }

  private String download() {
    return live.site
        .get(browser.evaluate("document.querySelector('.download').getAttribute('href')").asText())
        .body();
  }
}
