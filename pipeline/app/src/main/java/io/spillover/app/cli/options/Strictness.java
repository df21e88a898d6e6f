package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import picocli.CommandLine.Option;

/** Lets a script treat warnings as failures. */
public final class Strictness {
  @Option(names = "--strict", description = "Exit with status 1 if there is any warning.")
  private boolean strict;

  public boolean isOn() {
    return strict;
  }

  /** Whether what was printed so far lets the command succeed. */
  public boolean passes(Terminal terminal) {
    boolean fails = strict && terminal.hasWarned();
    if (fails) {
      terminal.note("error: there are warnings, and --strict allows none.");
    }
    return !fails;
  }
}
