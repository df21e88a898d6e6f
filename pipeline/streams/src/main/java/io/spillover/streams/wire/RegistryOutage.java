package io.spillover.streams.wire;

/** The registry gave no answer that says anything of a schema. Asking again may. */
public final class RegistryOutage extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean slowness;

  RegistryOutage(String reason) {
    this(reason, false);
  }

  private RegistryOutage(String reason, boolean slowness) {
    super(reason, null, false, false);
    this.slowness = slowness;
  }

  static RegistryOutage noAnswerYet() {
    return new RegistryOutage("the schema registry has not answered yet", true);
  }

  /** Whether nothing has failed so far, and the answer is only awaited. */
  public boolean isSlowness() {
    return slowness;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
