package io.spillover.streams.wire;

/** The registry gave no answer that says anything of a schema. Asking again may. */
public final class RegistryOutage extends Exception {
  private static final long serialVersionUID = 1;

  /** What is known to be wrong. */
  public enum Extent {
    /** Nothing so far: the answer is only awaited. */
    NONE,
    /** One id fails, while the registry answers for others. */
    ONE_ID,
    REGISTRY
  }

  private final Extent extent;
  private final int status;

  RegistryOutage(String reason) {
    this(reason, 0, Extent.REGISTRY);
  }

  RegistryOutage(String reason, int status, Extent extent) {
    super(reason, null, false, false);
    this.status = status;
    this.extent = extent;
  }

  static RegistryOutage noAnswerYet() {
    return new RegistryOutage("the schema registry has not answered yet", 0, Extent.NONE);
  }

  public Extent extent() {
    return extent;
  }

  /** The HTTP status; 0 if there was no answer. */
  int status() {
    return status;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
