package io.spillover.streams.source;

import io.spillover.schemas.SourceMessage;
import io.spillover.streams.wire.RegistryOutage;
import io.spillover.study.spec.Study;
import io.spillover.study.table.InputRecord;
import io.spillover.study.table.Rejection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the messages of a series' own topic into its records. Safe to use from any thread. */
public interface Mapping {
  /** What became of a message that was not rejected. */
  enum Outcome {
    USED,
    /** By {@code where}. */
    FILTERED,
    /** In no place, or dropped by a recoding. */
    OUTSIDE
  }

  /**
   * What a message gives.
   *
   * @param records a message that is not used may still withdraw an earlier version of itself
   * @param time its event time, also if it is not used
   */
  record Mapped(Outcome outcome, List<InputRecord> records, @Nullable Long time) {}

  /** Changes with anything that could change the records of a message. */
  String digest();

  Mapped read(SourceMessage message) throws Rejection, RegistryOutage;

  /**
   * The mapping of a copied message; empty if the study no longer reads its topic for its series.
   */
  static Optional<Mapping> of(SourceMessage message, Study study, Map<String, Mapping> mappings) {
    return Optional.ofNullable(study.series().get(message.getSeries().toString()))
        .filter(
            series ->
                series.topic() != null && series.topic().name().contentEquals(message.getTopic()))
        .map(series -> mappings.get(series.name()));
  }
}
