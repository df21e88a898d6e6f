package io.spillover.study.job;

/** The data do not allow one result. It fails with this text, and all else goes on. */
final class DataProblem extends RuntimeException {
  private static final long serialVersionUID = 1;

  DataProblem(String message) {
    super(message, null, false, false);
  }
}
