package io.spillover.app.service;

import io.spillover.app.console.Terminal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Warns once of each series that holds results back, and notes when none does. A backfill sends its
 * watermarks last, so the warning waits until its message stops changing, or for a minute.
 */
final class OverdueLog {
  private static final Duration REST = Duration.ofSeconds(5);
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private final Terminal terminal;
  private final Map<String, Instant> seenSince = new HashMap<>();
  private final Set<String> told = new HashSet<>();
  private Map<String, String> last = Map.of();
  private Instant changedAt = Instant.MIN;

  OverdueLog(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Takes the present messages, by their cause. */
  void update(Map<String, String> overdue, Instant now) {
    if (!overdue.equals(last)) {
      last = overdue;
      changedAt = now;
    }
    boolean atRest = !now.isBefore(changedAt.plus(REST));
    seenSince.keySet().retainAll(overdue.keySet());
    overdue.forEach(
        (cause, message) -> {
          Instant since = seenSince.computeIfAbsent(cause, unused -> now);
          if ((atRest || !now.isBefore(since.plus(LONGEST_WAIT))) && told.add(cause)) {
            terminal.warn(message);
          }
        });
    if (atRest && told.retainAll(overdue.keySet()) && overdue.isEmpty()) {
      terminal.note("No series holds results back any longer.");
    }
  }
}
