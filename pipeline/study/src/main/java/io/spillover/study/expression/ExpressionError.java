package io.spillover.study.expression;

/** A mistake in an expression. The reader of the study adds the file and the line. */
public final class ExpressionError extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ExpressionError(String message) {
    super(message);
  }
}
