package io.spillover.app.dashboard;

import static io.spillover.app.dashboard.LiveStudy.eventually;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Headless Chromium, driven over the WebDriver protocol by the chromedriver on the PATH. */
final class Browser implements AutoCloseable {
  static final String TAB = "\uE004";
  static final String ENTER = "\uE007";
  static final String LEFT = "\uE012";
  static final String RIGHT = "\uE014";

  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final String CAPABILITIES =
      """
      {"capabilities": {"alwaysMatch": {
        "timeouts": {"implicit": 60000},
        "goog:loggingPrefs": {"browser": "SEVERE", "performance": "ALL"},
        "goog:chromeOptions": {"args": [%s
          "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
          "--disable-background-networking", "--disable-component-update",
          "--disable-dev-shm-usage", "--window-size=1280,900",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]}}}}
      """;

  private final Process driver;
  private final Site session;

  private record Address(String url) {}

  private record Locator(String using, String value) {}

  private record Script(String script, List<String> args) {}

  private record Keys(String text) {}

  private record Log(String type) {}

  Browser(Path directory) throws IOException {
    Path log = directory.resolve("chromedriver.log");
    driver =
        new ProcessBuilder("chromedriver", "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      eventually(() -> assertThat(log).content().containsPattern(STARTED));
      String address =
          "http://127.0.0.1:"
              + STARTED.matcher(Files.readString(log)).results().findFirst().orElseThrow().group(1)
              + "/session";
      // Chromium cannot keep its sandbox when it runs as root, as it does in a container.
      String sandbox = "root".equals(System.getProperty("user.name")) ? "\"--no-sandbox\"," : "";
      session =
          new Site(
              address
                  + "/"
                  + value(new Site(address).post("", CAPABILITIES.formatted(sandbox)))
                      .get("sessionId")
                      .asText());
    } catch (RuntimeException | AssertionError e) {
      driver.destroy();
      throw e;
    }
  }

  /** Loads the page anew, even if only the fragment differs. */
  void open(String url) {
    leave();
    command("/url", new Address(url));
  }

  void leave() {
    command("/url", new Address("about:blank"));
  }

  void resize(int width) {
    command(
        "/goog/cdp/execute",
        Site.parse(
            """
            {"cmd": "Emulation.setDeviceMetricsOverride",
             "params": {"width": %d, "height": 900, "deviceScaleFactor": 1, "mobile": false}}\
            """
                .formatted(width)));
  }

  void click(String selector) {
    command(element(selector) + "/click", Responses.JSON.createObjectNode());
  }

  /** Clicks where an element is, on whatever lies on top there. */
  void clickAt(String selector) {
    JsonNode box =
        evaluate("document.querySelector(arguments[0]).getBoundingClientRect()", selector);
    command(
        "/actions",
        Site.parse(
            """
            {"actions": [{"type": "pointer", "id": "mouse", "actions": [{"type": "pointerMove", "x": %d, "y": %d},
              {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}]}]}
            """
                .formatted(
                    Math.round(box.get("x").asDouble() + box.get("width").asDouble() / 2),
                    Math.round(box.get("y").asDouble() + box.get("height").asDouble() / 2))));
  }

  void choose(String menu, String value) {
    click("select[name=" + menu + "] option[value='" + value + "']");
  }

  /** Focuses an element and types. */
  void type(String selector, String keys) {
    command(element(selector) + "/value", new Keys(keys));
  }

  /** Presses keys wherever the focus is. */
  void press(String keys) {
    String strokes =
        keys.chars()
            .mapToObj(
                key ->
                    "{\"type\": \"keyDown\", \"value\": \"%1$c\"}, {\"type\": \"keyUp\", \"value\": \"%1$c\"}"
                        .formatted(key))
            .collect(joining(","));
    command(
        "/actions",
        Site.parse(
            "{\"actions\": [{\"type\": \"key\", \"id\": \"keys\", \"actions\": ["
                + strokes
                + "]}]}"));
  }

  JsonNode evaluate(String expression, String... arguments) {
    return command("/execute/sync", new Script("return " + expression, List.of(arguments)));
  }

  List<String> texts(String selector) {
    return evaluate(
            "[...document.querySelectorAll(arguments[0])].map((node) => node.textContent)",
            selector)
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  /** Waits until the first element that matches holds every text. */
  void sees(String selector, String... texts) {
    eventually(() -> assertThat(texts(selector)).as(selector).first().asString().contains(texts));
  }

  /** What the page has logged as an error since the last call: exceptions and blocked content. */
  List<String> errors() {
    return command("/se/log", new Log("browser")).findValuesAsText("message");
  }

  /** The addresses that the page has asked for since the last call. */
  List<String> requests() {
    return command("/se/log", new Log("performance")).findValuesAsText("message").stream()
        .map(entry -> Site.parse(entry).get("message"))
        .filter(event -> event.get("method").asText().equals("Network.requestWillBeSent"))
        .map(event -> event.at("/params/request/url").asText())
        .toList();
  }

  @Override
  public void close() {
    try {
      session.delete("");
    } finally {
      driver.destroy();
    }
  }

  private String element(String selector) {
    return "/element/"
        + command("/element", new Locator("css selector", selector)).elements().next().asText();
  }

  private JsonNode command(String route, Object body) {
    return value(session.post(route, Responses.JSON.valueToTree(body).toString()));
  }

  private static JsonNode value(HttpResponse<String> response) {
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Site.parse(response.body()).get("value");
  }
}
