package io.spillover.app.files;

/** A cell that has two readings, with the key that settles it. No guess may be made. */
final class Ambiguity extends Exception {
  private static final long serialVersionUID = 1;

  Ambiguity(String problem) {
    super(problem, null, false, false);
  }
}
