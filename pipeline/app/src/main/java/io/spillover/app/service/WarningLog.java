package io.spillover.app.service;

import io.spillover.app.console.Terminal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Warns once of each cause while it lasts, and notes when none is left. A backfill sends its
 * watermarks last, so the warning waits until its message stops changing, or for a minute.
 */
final class WarningLog {
  private static final Duration REST = Duration.ofSeconds(5);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private final Terminal terminal;
  private final String allClear;
  private final Map<String, Instant> seenSince = new HashMap<>();
  private final Set<String> told = new HashSet<>();
  private Map<String, String> last = Map.of();
  private Instant changedAt = Instant.MIN;

  WarningLog(Terminal terminal, String allClear) {
    this.allClear = allClear;
    this.terminal = terminal;
  }

  /** Takes the present messages, by their cause. */
  void update(Map<String, String> messages, Instant now) {
    if (!messages.equals(last)) {
      last = messages;
      changedAt = now;
    }
    boolean atRest = !now.isBefore(changedAt.plus(REST));
    seenSince.keySet().retainAll(messages.keySet());
    messages.forEach(
        (cause, message) -> {
          Instant since = seenSince.computeIfAbsent(cause, unused -> now);
          if ((atRest || !now.isBefore(since.plus(LONGEST_WAIT))) && told.add(cause)) {
            terminal.warn(message);
          }
        });
    if (atRest && told.retainAll(messages.keySet()) && messages.isEmpty()) {
      terminal.note(allClear);
    }
  }
}
