package io.spillover.app.files.cells;

/** A cell that can be read in two ways. The message names the key that resolves it. */
public final class AmbiguousCellException extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean isolated;

  AmbiguousCellException(String problem, boolean isolated) {
    super(problem, null, false, false);
    this.isolated = isolated;
  }

  /** Whether most of its column is written otherwise, so that the rest can be used without it. */
  public boolean isIsolated() {
    return isolated;
  }
}
