package io.spillover.streams.admin;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Layout;
import io.spillover.streams.Markers;
import io.spillover.streams.StoredFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a study's stored data were built for and from. It is kept as JSON on an internal topic, and
 * each start compares it with the cluster.
 *
 * @param format the {@link StoredFormat} of the stores, the internal topics and this record
 * @param generation names the local state directory; a new one discards every local store
 * @param rebuiltAt the value of the last rebuild's {@link Markers#REBUILT}, or 0
 * @param republishedAt when all results were last to be published again, or 0
 * @param inputEpoch how often the input topic was replaced while the stores were kept
 * @param partitions of each internal topic, and of the output topics that the pipeline creates
 * @param seriesForms for every series that was ever stored, what its stored form depends on
 * @param series those of the study that last ran
 * @param models likewise
 * @param study a digest of that study
 * @param topics by name
 * @param losses the input that was deleted before it was used, until an operator accepts that
 * @param mappings for every series that ever read a topic of its own, a digest of how the stored
 *     records were made of its messages; empty if none were
 * @param outputFormat that in which the results were published; empty if it is not known
 */
public record Manifest(
    int format,
    String generation,
    long rebuiltAt,
    long republishedAt,
    int inputEpoch,
    int inputPartitions,
    int partitions,
    Map<String, String> seriesForms,
    Set<String> series,
    Set<String> models,
    String study,
    Map<String, KnownTopic> topics,
    List<InputLoss> losses,
    Map<String, String> mappings,
    String outputFormat) {
  /** Formats before 4 lack the last two. */
  public Manifest {
    mappings = Objects.requireNonNullElse(mappings, Map.of());
    outputFormat = Objects.requireNonNullElse(outputFormat, "");
  }

  /**
   * A topic as the pipeline first met it.
   *
   * @param id Kafka's, which differs for a topic that was deleted and made again
   * @param trimmed for a compacted topic, the sum of its partitions' first offsets; else 0
   */
  public record KnownTopic(String id, int partitions, long trimmed) {
    static final KnownTopic MISSING = new KnownTopic("", 0, 0);

    static boolean exists(Map<String, KnownTopic> topics, String name) {
      return !MISSING.equals(topics.get(name));
    }

    boolean isSame(@Nullable KnownTopic other) {
      return other != null && id.equals(other.id);
    }
  }

  /** The offsets of an input partition from {@code from} up to {@code to}. */
  public record InputLoss(int partition, long from, long to) {
    /** At most: some offsets hold the pipeline's own watermarks, or ends of transactions. */
    public long messages() {
      return to - from;
    }
  }

  /** For a study that has never run. */
  public static Manifest initial(int inputPartitions, int partitions) {
    return new Manifest(
        StoredFormat.CURRENT,
        "",
        0,
        0,
        0,
        inputPartitions,
        partitions,
        Map.of(),
        Set.of(),
        Set.of(),
        "",
        Map.of(),
        List.of(),
        Map.of(),
        "");
  }

  /** For a study that has a layout but no manifest, with its topics as they are now. */
  static Manifest of(Layout layout, Map<String, KnownTopic> topics) {
    Map<String, String> forms = new TreeMap<>();
    layout.getSeries().forEach((name, form) -> forms.put(name.toString(), form.toString()));
    return new Manifest(
        layout.getFormat(),
        layout.getGeneration().toString(),
        layout.getRebuiltAt(),
        0,
        0,
        layout.getInputPartitions(),
        layout.getPartitions(),
        forms,
        forms.keySet(),
        Set.of(),
        "",
        topics,
        List.of(),
        Map.of(),
        "");
  }

  /** The part that clients read from the status topic. */
  Layout layout() {
    return new Layout(
        format, generation, rebuiltAt, inputPartitions, partitions, new HashMap<>(seriesForms));
  }

  /** How many of a topic's partitions the pipeline writes to. */
  public int partitionsInUse(String topic) {
    return requireNonNull(topics.get(topic), topic).partitions();
  }

  /** Whether an instance that started under this one can go on under another. */
  boolean runsAlike(Manifest other) {
    return generation.equals(other.generation)
        && study.equals(other.study)
        && republishedAt == other.republishedAt
        && topics.equals(other.topics);
  }
}
