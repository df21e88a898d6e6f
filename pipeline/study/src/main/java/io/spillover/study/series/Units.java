package io.spillover.study.series;

import java.util.List;

/** How a study knows which units exist in a period. */
public sealed interface Units {
  /** The same units throughout, in id order. */
  record Listed(List<String> ids) implements Units {}

  /** Those for which a unit series is not zero. */
  record Members(String series) implements Units {}

  /** Every unit that a current record names, throughout. */
  record Named() implements Units {}
}
