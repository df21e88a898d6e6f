package io.spillover.app.files.cells;

/** A cell that has two readings, with the key that settles it. */
public final class Ambiguity extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean stray;

  Ambiguity(String problem, boolean stray) {
    super(problem, null, false, false);
    this.stray = stray;
  }

  /** Whether most of its column is written otherwise, so that the rest can be used without it. */
  public boolean isStray() {
    return stray;
  }
}
