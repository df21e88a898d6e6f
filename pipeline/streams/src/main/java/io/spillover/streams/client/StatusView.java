package io.spillover.streams.client;

import io.spillover.schemas.Layout;
import io.spillover.schemas.Progress;
import io.spillover.streams.Markers;
import io.spillover.streams.StoredFormat;
import io.spillover.streams.Topic;
import io.spillover.study.UserError;
import io.spillover.study.plan.Jobs;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What the status topic says of a study's pipeline. For one thread. */
public final class StatusView implements AutoCloseable {
  private final Study study;
  private final Connection connection;
  private final TopicReader reader;
  private final Map<Integer, Progress> planners = new HashMap<>();
  private @Nullable Layout layout;

  /** For the service, whose dashboard tells of foreign messages on the topic. */
  public StatusView(Study study, Connection connection) {
    this(study, connection, warning -> {});
  }

  public StatusView(Study study, Connection connection, Consumer<String> warnings) {
    this.study = study;
    this.connection = connection;
    reader =
        new TopicReader(study, connection, List.of(Topic.STATUS), new ForeignMessages(warnings));
    try {
      reader.catchUp(this::accept);
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  /** The results that wait to be computed. */
  public long pending() {
    return planners.values().stream().mapToLong(Progress::getPending).sum();
  }

  /** Whether the pipeline last ran with a study that differs from this one. */
  public boolean runsAnotherStudy() {
    String ours = Jobs.fingerprint(study);
    return planners.values().stream()
        .anyMatch(progress -> !ours.contentEquals(progress.getStudy()));
  }

  /** Refuses a series that the pipeline does not know, or stores in another form. */
  public void checkAccepts(Series series) {
    boolean known =
        layout != null
            && layout.getSeries().entrySet().stream()
                .anyMatch(
                    form ->
                        series.name().contentEquals(form.getKey())
                            && series.storedForm().contentEquals(form.getValue()));
    if (!known) {
      throw new UserError(
          series.columns().place()
              + ": the running pipeline has no series '"
              + series.name()
              + "' of this form; restart 'spillover run' with this study first");
    }
  }

  /**
   * Returns once all input that has been sent is dealt with, also that in the series' own topics.
   *
   * @param waiting called again and again meanwhile; it may throw to give up
   */
  public void awaitSettled(InputSender sender, Runnable waiting) {
    if (layout != null && layout.getFormat() < StoredFormat.OWN_MARKERS) {
      throw new UserError(
          "the pipeline last ran under an older Spillover; start it with this one, or wait with"
              + " that one");
    }
    sender.flush();
    List<TopicPartition> input =
        TopicReader.partitions(reader.admin(), study, List.of(Topic.INPUT));
    InstanceCheck watch = new InstanceCheck(study, connection, reader.admin());
    for (Series series : runsAnotherStudy() ? List.<Series>of() : study.series().values()) {
      Map<TopicPartition, Long> ends = SourceOffsets.ends(reader.admin(), series).orElse(Map.of());
      while (SourceOffsets.lag(reader.admin(), study, series, ends) > 0) {
        waiting.run();
        watch.check();
        reader.poll(this::accept);
      }
    }
    // The first probe makes admit relay its watermarks, which land behind it. The second follows
    // them.
    for (int round = 0; round < 2; round++) {
      // Offsets order the tokens of several clients, whatever their clocks say.
      long sent =
          TopicReader.offsets(reader.admin(), input, OffsetSpec.latest()).values().stream()
              .mapToLong(Long::longValue)
              .sum();
      long token =
          1
              + Math.max(
                  sent,
                  planners.values().stream().mapToLong(StatusView::waitToken).max().orElse(0));
      sender.marker(Markers.WAIT, token);
      while (layout == null
          || planners.values().stream().filter(progress -> waitToken(progress) >= token).count()
              < layout.getPartitions()) {
        waiting.run();
        watch.check();
        reader.poll(this::accept);
      }
    }
  }

  /** The least watermark of each series that has one. */
  public Map<String, Long> watermarks() {
    return leastWatermarks(planners.values());
  }

  /** The same, from the planners' latest messages. */
  public static Map<String, Long> leastWatermarks(Collection<Progress> planners) {
    Map<String, Long> least = new TreeMap<>();
    planners.forEach(
        progress ->
            progress
                .getWatermarks()
                .forEach((series, time) -> least.merge(series.toString(), time, Math::min)));
    least.remove(Markers.WAIT);
    return least;
  }

  public @Nullable Layout layout() {
    return layout;
  }

  @Override
  public void close() {
    reader.close();
  }

  private void accept(TopicReader.Delivery delivery) {
    SpecificRecord message = delivery.message();
    if (message instanceof Progress progress) {
      planners.put(progress.getPartition(), progress);
    } else if (message instanceof Layout stored) {
      StoredFormat.requireReadable(stored.getFormat());
      layout = stored;
    }
    // Progress that was copied from a study with more partitions would never be replaced.
    Layout current = layout;
    if (current != null) {
      planners.keySet().removeIf(partition -> partition >= current.getPartitions());
    }
  }

  /** The token of the last probe of {@code --wait} that a planner has settled; 0 before any. */
  private static long waitToken(Progress progress) {
    return progress.getWatermarks().entrySet().stream()
        .filter(marker -> Markers.WAIT.contentEquals(marker.getKey()))
        .mapToLong(Map.Entry::getValue)
        .findAny()
        .orElse(0);
  }
}
