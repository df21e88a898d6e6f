package io.spillover.streams.codec;

/** What started the work on a result. */
public enum Trigger {
  /** Its inputs changed, and then the debounce delay passed without a change. */
  QUIET,
  /** Its inputs kept changing for the longest wait. */
  MAX_WAIT,
  /** It turned final. */
  CLOSED,
  /** It was final, and its inputs changed. */
  REVISED,
  /** The study or the product changed. */
  STUDY_EDITED
}
