package io.spillover.benchmarks;

import java.util.Locale;

/** Whether the process has met a data set's weights before. The data are new in either case. */
enum WeightsUse {
  KEPT,
  NEW;

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
