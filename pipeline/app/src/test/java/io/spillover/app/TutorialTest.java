package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.node.FencedCodeBlock;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/start/tutorial.md block by block: {@code sh} is run, {@code yaml} is saved as the
 * study, and {@code text} must be what the commands before it printed.
 */
class TutorialTest {
  private static final String FOLDER = "my-study";
  private static final Set<String> CLIENTS = Set.of("ingest", "export", "tail");

  private final int kafkaPort = RunningService.freePort();
  private Path root;
  private Workspace work;
  private @Nullable RunningService service;

  @BeforeEach
  void checkOut(@TempDir Path directory) throws IOException {
    root = directory;
    work = new Workspace(root.resolve(FOLDER));
    Files.createSymbolicLink(root.resolve("examples"), ManualPage.ROOT.resolve("examples"));
  }

  @AfterEach
  void stop() {
    if (service != null) {
      service.close();
    }
  }

  @Test
  void shouldPrintWhatTheTutorialShows() throws Exception {
    StringBuilder printed = new StringBuilder();
    for (FencedCodeBlock block :
        ManualPage.read("docs/start/tutorial.md").nodes(FencedCodeBlock.class).toList()) {
      switch (block.getInfo()) {
        case "sh" -> {
          printed.setLength(0);
          for (String command : ManualPage.commands(block).toList()) {
            printed.append(
                command.startsWith("./spillover ") ? spillover(command) : shell(command));
          }
        }
        case "yaml" -> work.study(block.getLiteral());
        case "text" -> assertThat(asOnThePage(printed.toString())).matches(shown(block));
        default -> throw new AssertionError("a block of unknown kind: " + block.getLiteral());
      }
    }
    assertThat(Objects.requireNonNull(service).get("/api/alerts").body())
        .contains("spike/2024-07/P05");
  }

  private String spillover(String command) throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>();
    ManualPage.words(command).stream()
        .skip(1)
        .map(word -> word.startsWith(FOLDER) ? root.resolve(word).toString() : word)
        .forEach(arguments::add);
    if (arguments.get(0).equals("demo")) {
      return demonstrate(arguments);
    }
    if (arguments.get(0).equals("run")) {
      return start(arguments);
    }
    if (CLIENTS.contains(arguments.get(0))) {
      arguments.addAll(List.of("--kafka-port", "" + kafkaPort));
    }
    Workspace.Outcome outcome = Workspace.spillover(arguments.toArray(String[]::new));
    assertThat(outcome.status()).as("%s%n%s", command, outcome.err()).isZero();
    return outcome.out();
  }

  /** Sees what the page says that a reader sees, and then stops as Ctrl-C would. */
  private String demonstrate(List<String> arguments) throws IOException, InterruptedException {
    arguments.addAll(List.of("--pace", "10ms"));
    start(arguments);
    RunningService demo = Objects.requireNonNull(service);
    await().atMost(Duration.ofMinutes(2)).until(() -> demo.log().contains("has been played"));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> {
              assertThat(demo.get("/api/map").body()).contains("Maple");
              assertThat(demo.get("/api/overview").body()).contains("next_month");
              assertThat(demo.get("/api/alerts").body()).contains("spike/2024-06/P15");
            });
    demo.stop();
    return demo.log();
  }

  private String start(List<String> arguments) throws IOException {
    RunningService started = new RunningService(work, kafkaPort, arguments.toArray(String[]::new));
    service = started;
    started.awaitReady();
    await().atMost(Duration.ofMinutes(1)).until(() -> started.log().contains("dashboard at"));
    return started.log();
  }

  private String shell(String command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("sh", "-c", command)
            .directory(root.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", command, output).isZero();
    return output;
  }

  /** With the paths and ports that a reader has. */
  private String asOnThePage(String output) {
    return output
        .replace(root + "/", "")
        .replace("127.0.0.1:" + kafkaPort, "127.0.0.1:9092")
        .replaceAll("http://127\\.0\\.0\\.1:\\d+", "http://127.0.0.1:8080");
  }

  /** An ellipsis stands for any text; alone on its line, for any number of lines. */
  private static Pattern shown(FencedCodeBlock block) {
    return Pattern.compile(
        Stream.of(block.getLiteral().split("(?m)^…\n|…", -1))
            .map(Pattern::quote)
            .collect(joining(".*?")),
        Pattern.DOTALL);
  }
}
