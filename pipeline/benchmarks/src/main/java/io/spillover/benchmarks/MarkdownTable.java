package io.spillover.benchmarks;

import java.io.PrintStream;

/** Prints a table row by row, in the form that docs/benchmarks.md holds. */
final class MarkdownTable {
  private final PrintStream out;

  MarkdownTable(PrintStream out, String... header) {
    this.out = out;
    out.println();
    row(header);
    out.println("|---".repeat(header.length) + "|");
  }

  void row(String... cells) {
    out.println("| " + String.join(" | ", cells) + " |");
  }
}
