package io.spillover.streams.client;

import io.spillover.streams.Topic;
import io.spillover.streams.codec.OutputCheck;
import io.spillover.study.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The messages that one reader has passed over because Spillover cannot have written them. It
 * counts them, and tells of each once.
 */
public final class ForeignMessages {
  private static final int NAMED = 5;
  private static final int MAX_KEYS = 10_000;
  private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();

  private final Consumer<String> warnings;
  private final AtomicLong count = new AtomicLong();
  private final List<String> untold = new ArrayList<>();
  private final Set<Key> covered = new LinkedHashSet<>();
  private long told;
  private String last = "";
  private long quietUntil = System.nanoTime();

  /** A key of a compacted topic. */
  public record Key(Topic topic, String key) {
    @Override
    public String toString() {
      return Words.quote(key) + " on " + topic.suffix();
    }
  }

  public ForeignMessages(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** For any thread. */
  public long count() {
    return count.get();
  }

  /** The keys of results whose last message is foreign. */
  public Set<Key> covered() {
    return Collections.unmodifiableSet(covered);
  }

  void add(String topicName, TopicReader.Delivery delivery) {
    count.incrementAndGet();
    last = topicName + "/" + delivery.partition() + "/" + delivery.offset();
    if (untold.size() < NAMED) {
      untold.add(last + " is not this Spillover's message, and is skipped: " + delivery.problem());
    }
    String key = delivery.key();
    if (key != null && covered.size() < MAX_KEYS && OutputCheck.isOwnKey(delivery.topic(), key)) {
      covered.add(new Key(delivery.topic(), key));
    }
  }

  /** Takes each of Spillover's own messages. */
  void sawOwn(TopicReader.Delivery delivery) {
    if (!covered.isEmpty() && delivery.key() != null) {
      covered.remove(new Key(delivery.topic(), delivery.key()));
    }
  }

  /** A steady flow of them must not fill the log. */
  void tellIfDue() {
    if (System.nanoTime() - quietUntil >= 0) {
      tell();
    }
  }

  void tell() {
    if (untold.isEmpty()) {
      return;
    }
    untold.forEach(warnings);
    long others = count() - told - untold.size();
    if (others > 0) {
      warnings.accept(
          "%s skipped likewise, the last at %s; let only the pipeline write to its output topics"
              .formatted(
                  Words.count(others, "more message") + (others == 1 ? " is" : " are"), last));
    }
    if (!covered.isEmpty()) {
      warnings.accept(
          "compaction erases what Spillover wrote under a skipped message's key: %s; restart with 'run --republish' to publish it again, and send a tombstone to any key that has no result"
              .formatted(list(covered)));
    }
    untold.clear();
    told = count();
    quietUntil = System.nanoTime() + QUIET_NANOS;
  }

  /** The first few, and how many more there are. */
  public static String list(Collection<Key> keys) {
    return keys.stream().limit(NAMED).map(Key::toString).collect(Collectors.joining(", "))
        + (keys.size() > NAMED ? " and " + (keys.size() - NAMED) + " more" : "");
  }
}
