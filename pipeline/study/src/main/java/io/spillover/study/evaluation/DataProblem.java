package io.spillover.study.evaluation;

/** The data do not allow one result. It fails with this text, and all else goes on. */
public final class DataProblem extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DataProblem(String message) {
    super(message, null, false, false);
  }
}
