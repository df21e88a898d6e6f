package io.spillover.streams.admin;

import io.spillover.streams.client.Connection;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.source.Mapping;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to run a study.
 *
 * @param stateDirectory where this instance keeps its stores
 * @param instance names this instance, the same after a restart
 * @param partitions of each topic; used when the study first runs on a cluster
 * @param inputRetention how long to keep the input; null leaves it as it is, at first for ever
 * @param requests what the operator has asked of this one start
 * @param budget of each computation
 * @param returns whether the instance is expected back after a stop, and so keeps its place in the
 *     group
 * @param mappings by series, for those whose own topic is to be read
 */
public record PipelineSettings(
    Connection connection,
    Path stateDirectory,
    String instance,
    int partitions,
    @Nullable Duration inputRetention,
    Requests requests,
    Budget budget,
    boolean returns,
    Map<String, Mapping> mappings) {
  /**
   * What a start is to do once.
   *
   * @param rebuild discard the stores, and make them again from the input
   * @param republish publish every result again
   * @param acceptLoss go on where that loses input or results, and end the warning of earlier
   *     losses
   */
  public record Requests(boolean rebuild, boolean republish, boolean acceptLoss) {
    public static final Requests NONE = new Requests(false, false, false);
  }

  /** With no budget, as in {@code fit}. */
  public PipelineSettings(
      Connection connection,
      Path stateDirectory,
      String instance,
      int partitions,
      @Nullable Duration inputRetention,
      boolean rebuild) {
    this(
        connection,
        stateDirectory,
        instance,
        partitions,
        inputRetention,
        new Requests(rebuild, false, false),
        Budget.NONE,
        false,
        Map.of());
  }
}
