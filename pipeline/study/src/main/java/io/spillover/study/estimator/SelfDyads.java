package io.spillover.study.estimator;

import io.spillover.study.yaml.Section;
import java.util.EnumSet;

/** What a model does with the pairs of a unit with itself. */
public enum SelfDyads {
  DROP,
  KEEP,
  /** Kept, with a dummy. */
  INTRA,
  /** Kept, with terms and lags of 0, and a response of 0 where there is none. */
  ZERO;

  public static SelfDyads read(Section model) {
    return model
        .find("self_dyads")
        .map(choice -> choice.choice(EnumSet.allOf(SelfDyads.class)))
        .orElse(DROP);
  }
}
