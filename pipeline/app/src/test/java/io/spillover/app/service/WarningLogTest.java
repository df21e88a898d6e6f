package io.spillover.app.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.console.Terminal;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WarningLogTest {
  private final StringWriter text = new StringWriter();
  private final WarningLog log =
      new WarningLog(
          new Terminal(new PrintWriter(text), new PrintWriter(text)),
          "No series holds results back any longer.");

  @Test
  void shouldPassOverABackfillThatEndsWithItsWatermark() {
    for (int second = 0; second < 100; second++) {
      log.update(
          second < 30 ? Map.of("x", "up to " + second) : Map.of(), Instant.ofEpochSecond(second));
    }
    assertThat(text.toString()).isEmpty();
  }

  @Test
  void shouldWarnOnceThoughMoreAndMorePeriodsAreHeldBack() {
    for (int second = 0; second < 200; second++) {
      log.update(Map.of("x", "up to " + second), Instant.ofEpochSecond(second));
    }
    assertThat(text.toString().lines()).containsExactly("warning: up to 60");
  }
}
