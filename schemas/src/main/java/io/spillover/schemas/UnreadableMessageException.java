package io.spillover.schemas;

/** Bytes that are not a Spillover message; the text says why, and what to send instead. */
public final class UnreadableMessageException extends Exception {
  private static final long serialVersionUID = 1;

  /** {@code reason} says what is wrong, and what to send instead. */
  public UnreadableMessageException(String reason) {
    super(reason, null, false, false);
  }
}
