package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Main;
import io.spillover.app.Workspace;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code spillover view} on a workspace, in a thread of its own. */
final class ViewedStudy implements AutoCloseable {
  final Site site;
  private final StringWriter err = new StringWriter();
  private final FutureTask<Integer> command;
  private final Thread thread;

  /** Returns once every result is computed. */
  ViewedStudy(Workspace work, String... options) {
    String[] arguments =
        Stream.concat(
                Stream.of("view", work.path("study.yaml").toString(), "--port", "0"),
                Stream.of(options))
            .toArray(String[]::new);
    command =
        new FutureTask<>(
            () -> Main.run(new PrintWriter(Writer.nullWriter()), new PrintWriter(err), arguments));
    thread = new Thread(command);
    thread.start();
    LiveStudy.eventually(
        () -> assertThat(command.isDone() || log().contains("All results")).isTrue());
    assertThat(log()).contains("All results");
    site =
        new Site(
            Pattern.compile("http://\\S+")
                .matcher(log())
                .results()
                .findFirst()
                .orElseThrow()
                .group());
  }

  String log() {
    return err.toString();
  }

  @Override
  public void close() {
    thread.interrupt();
    assertThat(command).succeedsWithin(Duration.ofMinutes(1)).isEqualTo(0);
  }
}
