package io.spillover.streams.client;

import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads some of a study's topics from their start, and stays with them on a thread of its own. */
public final class TopicFollower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);

  private final Thread thread;
  private final ForeignMessages foreign = new ForeignMessages(LOG::warn);
  private volatile boolean caughtUp;
  private volatile boolean closed;
  private volatile @Nullable String failure;

  public TopicFollower(
      Study study,
      Connection connection,
      List<Topic> topics,
      Consumer<TopicReader.Delivery> receiver) {

    TopicReader reader = new TopicReader(study, connection, topics, foreign);
    thread =
        new Thread(() -> follow(reader, receiver), "spillover-follow-" + topics.get(0).suffix());
    thread.setDaemon(true);
    thread.start();
  }

  /** How many messages it has skipped, and told of in the log, as not Spillover's. */
  public long foreignMessages() {
    return foreign.count();
  }

  public boolean isLive() {
    return thread.isAlive();
  }

  /** Whether it has delivered all that was there when it started. */
  public boolean isCaughtUp() {
    return caughtUp;
  }

  /** Why it stopped of itself; null if it has not. */
  public @Nullable String failure() {
    return failure;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void follow(TopicReader reader, Consumer<TopicReader.Delivery> receiver) {
    try (reader) {
      reader.catchUp(receiver);
      caughtUp = true;
      while (!closed) {
        reader.poll(receiver);
      }
    } catch (RuntimeException e) {
      if (!closed) {
        failure = Failures.rootMessage(e);
        LOG.error("cannot follow the output topics: {}", failure);
      }
    }
  }
}
