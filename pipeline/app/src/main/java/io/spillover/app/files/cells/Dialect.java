package io.spillover.app.files.cells;

/** What a file's format implies about how its numbers are written. */
public enum Dialect {
  /** Text with commas between its cells, as saved where the point is the decimal mark. */
  COMMAS,
  /** Text with semicolons, as saved where the comma is the decimal mark. */
  SEMICOLONS,
  /** Text with tabs or another delimiter that is used everywhere. */
  OTHER_TEXT,
  /** Cells that are numbers in the file itself; a row may omit empty cells at its end. */
  TYPED
}
