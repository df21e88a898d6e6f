package io.spillover.streams;

/**
 * The pipeline must stop, since its topics or its stores have changed. The next start mends them.
 */
public final class RepairNeeded extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean storesDisagree;

  /** {@code storesDisagree}: a stage has found that its store does not match what it reads. */
  public RepairNeeded(String reason, boolean storesDisagree) {
    super(reason);
    this.storesDisagree = storesDisagree;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  public boolean storesDisagree() {
    return storesDisagree;
  }
}
