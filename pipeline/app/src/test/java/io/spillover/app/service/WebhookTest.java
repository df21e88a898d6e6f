package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.Workspace;
import io.spillover.app.cli.options.WebhookOptions;
import io.spillover.app.console.Terminal;
import io.spillover.schemas.Alert;
import io.spillover.study.UserError;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class WebhookTest {
  private static final String SECRET = "0123456789abcdef-signing";

  @TempDir private Path directory;
  private final StringWriter log = new StringWriter();
  private final List<Post> posts = new CopyOnWriteArrayList<>();
  private HttpServer receiver;
  private Workspace work;
  private volatile int status = 204;

  private record Post(Headers headers, String body) {}

  @BeforeEach
  void listen() throws IOException {
    work = new Workspace(directory).study("study: hooked\nseries: {x: {shape: unit, kind: sum}}");
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          posts.add(
              new Post(
                  exchange.getRequestHeaders(),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    receiver.start();
  }

  @AfterEach
  void stop() {
    receiver.stop(0);
  }

  @Test
  void shouldAuthorizeAndSignEachPost() throws Exception {
    work.write("header", "Bearer abc.def\n").write("secret", SECRET + "\n");
    long before = Instant.now().getEpochSecond();
    webhook(
            "",
            "--webhook-authorization-file",
            file("header"),
            "--webhook-secret-file",
            file("secret"))
        .test(alert("Côte d'Ivoire: 9 events."));

    Post post = posts.get(0);
    String timestamp = post.headers().getFirst("Spillover-Timestamp");
    assertThat(post.headers().getFirst("Authorization")).isEqualTo("Bearer abc.def");
    assertThat(Long.parseLong(timestamp)).isBetween(before, Instant.now().getEpochSecond());
    byte[] signature =
        padAndHash(0x5c, padAndHash(0x36, (timestamp + "." + post.body()).getBytes(UTF_8)));
    assertThat(post.headers().getFirst("Spillover-Signature"))
        .isEqualTo("sha256=" + HexFormat.of().formatHex(signature));
  }

  @ParameterizedTest
  @CsvSource({
    "pager:hunter%4077@, pager:hunter@77",
    "p%C3%A9:a+b%3A%25@, pé:a+b:%",
    "hunter@, hunter:"
  })
  void shouldSendALoginByBasicAuthenticationAndNeverPrintIt(String written, String meant) {
    status = 401;
    webhook(written).test(alert("m"));

    assertThat(posts.get(0).headers().getFirst("Authorization"))
        .isEqualTo("Basic " + Base64.getEncoder().encodeToString(meant.getBytes(UTF_8)));
    assertThat(posts.get(0).headers().containsKey("Spillover-Signature")).isFalse();
    assertThat(log.toString()).contains("at 127.0.0.1 answers 401").doesNotContain("hunter", "a+b");
  }

  @Test
  void shouldRefuseBadSecretsWithoutQuotingThem() {
    work.write("lines", "Bearer hunter\nX: y").write("short", "hunter");
    Map.<String, Runnable>of(
            "percent-encode", () -> webhook("pager:hunter@77@"),
            "one line", () -> webhook("", "--webhook-authorization-file", file("lines")),
            "remove one", () -> webhook("a:hunter@", "--webhook-authorization-file", file("short")),
            "at least 16", () -> webhook("", "--webhook-secret-file", file("short")))
        .forEach(
            (remedy, start) ->
                assertThatThrownBy(start::run)
                    .isInstanceOf(UserError.class)
                    .hasMessageContaining(remedy)
                    .hasMessageNotContaining("hunter")
                    .hasNoCause());
  }

  @Test
  void shouldAddTheStudyAndALineThatHoldsNoMarkup() throws IOException {
    String message = "<!channel> @here *a* _b_ c_d [e](https://f)\n`g` & h: 9.";
    webhook("").test(alert(message));

    JsonNode body = new JsonMapper().readTree(posts.get(0).body());
    assertThat(body.get("message").asText()).isEqualTo(message);
    assertThat(body.get("study").asText()).isEqualTo("hooked");
    assertThat(body.get("text").asText())
        .isEqualTo(
            "Spillover, hooked: spike raised (warning). &lt;!channel&gt; ＠here ＊a＊ ＿b＿ c_d"
                + " ［e］(https：//f) ｀g｀ &amp; h: 9.");
  }

  @Test
  void shouldCountAttemptsByOutcome() {
    MeterRegistry meters = new SimpleMeterRegistry();
    Webhook webhook = webhook("");
    webhook.bindTo(meters);
    assertThat(webhook.test(alert("m"))).isTrue();
    status = 500;
    assertThat(List.of(webhook.test(alert("m")), webhook.test(alert("m")))).containsOnly(false);
    receiver.removeContext("/");
    receiver.createContext("/", exchange -> exchange.close());
    assertThat(webhook.test(alert("m"))).isFalse();

    assertThat(
            Stream.of("delivered", "refused", "unreachable")
                .map(
                    outcome ->
                        meters
                            .get("spillover.webhook.deliveries")
                            .tag("outcome", outcome)
                            .functionCounter()
                            .count()))
        .containsExactly(1.0, 2.0, 1.0);
    assertThat(log.toString()).containsOnlyOnce("answers 500").contains("does not answer");
  }

  /** One of the two rounds of HMAC, as RFC 2104 defines it. */
  private static byte[] padAndHash(int pad, byte[] text) throws NoSuchAlgorithmException {
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    for (byte one : Arrays.copyOf(SECRET.getBytes(UTF_8), 64)) {
      sha.update((byte) (one ^ pad));
    }
    return sha.digest(text);
  }

  private Webhook webhook(String login, String... arguments) {
    String address =
        "--webhook=http://" + login + "127.0.0.1:" + receiver.getAddress().getPort() + "/a@b";
    return CommandLine.populateCommand(
            new WebhookOptions(),
            Stream.concat(Stream.of(address), Stream.of(arguments)).toArray(String[]::new))
        .webhook(work.study(), new Terminal(new PrintWriter(log), new PrintWriter(log)))
        .orElseThrow();
  }

  private String file(String name) {
    return work.path(name).toString();
  }

  private static Alert alert(String message) {
    return new Alert(
        "spike/2020/A",
        "spike",
        "surge",
        "raised",
        1L,
        "2020",
        "A",
        null,
        null,
        "warning",
        9.0,
        1.0,
        message,
        true,
        Instant.EPOCH);
  }
}
