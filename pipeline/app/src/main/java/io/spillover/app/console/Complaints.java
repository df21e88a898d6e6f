package io.spillover.app.console;

import io.spillover.study.Words;

/** Shows the first few of a kind of problem, and counts the rest. */
public final class Complaints {
  private static final int SHOWN = 10;

  private final Terminal terminal;
  private final String prefix;
  private final String noun;
  private long count;

  private Complaints(Terminal terminal, String prefix, String noun) {
    this.terminal = terminal;
    this.prefix = prefix;
    this.noun = noun;
  }

  public static Complaints ofRejects(Terminal terminal) {
    return new Complaints(terminal, "rejected: ", "rejected record");
  }

  static Complaints ofNotes(Terminal terminal) {
    return new Complaints(terminal, "warning: ", "caution");
  }

  static Complaints ofFailures(Terminal terminal) {
    return new Complaints(terminal, "error: ", "failed result");
  }

  public void add(String problem) {
    if (count++ < SHOWN) {
      terminal.note(prefix + problem);
    }
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public void summarize() {
    if (count > 0) {
      terminal.note(
          Words.count(count, noun)
              + (count > SHOWN ? "; the first " + SHOWN + " are shown above." : "."));
    }
  }
}
