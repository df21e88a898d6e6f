package io.spillover.app.files.draft;

import io.spillover.app.files.profile.FlowMap;

/** The lines of a study, as they are written. */
final class DraftText {
  private static final int WIDTH = 110;

  private final StringBuilder text = new StringBuilder();

  void line(String line) {
    text.append(line).append('\n');
  }

  /**
   * Wraps a comment. Whatever its words hold, they stay inside it.
   *
   * @param start what each line begins with, such as {@code "# "}
   * @param mark what follows that on the first line, and is blank on the others
   */
  void comment(String start, String mark, String words) {
    StringBuilder line = new StringBuilder(start + mark);
    int empty = line.length();
    StringBuilder plain = new StringBuilder();
    words.codePoints().forEach(c -> plain.appendCodePoint(FlowMap.needsEscape(c) ? ' ' : c));
    for (String word : plain.toString().split(" +", -1)) {
      if (line.length() > empty && line.length() + word.length() > WIDTH) {
        line(line.toString().stripTrailing());
        line = new StringBuilder(start + " ".repeat(mark.length()));
      }
      line.append(word).append(' ');
    }
    line(line.toString().stripTrailing());
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
