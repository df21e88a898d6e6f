package io.spillover.app.files.draft;

import io.spillover.app.files.layouts.Measure;
import io.spillover.app.files.layouts.Reading;
import io.spillover.app.files.profile.FlowMap;
import io.spillover.study.Shape;
import io.spillover.study.series.Series;

/**
 * One entry of a draft's {@code series}.
 *
 * @param active whether it is not written as a comment
 */
record DraftSeries(
    String name, UnitMatching.Match match, Measure measure, FlowMap keys, boolean active) {
  /** Whether it counts something by unit and period. */
  boolean isCount() {
    Reading reading = match.reading();
    return active
        && measure.kind() == Series.Kind.SUM
        && reading.shape() == Shape.UNIT
        && reading.keys().has("time");
  }
}
