package io.spillover.streams.wire;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Failures;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A cache in front of a schema registry. An id never changes its schema, so what was learnt once
 * serves through any outage. Safe to use from any thread.
 */
public final class SchemaRegistry {
  private static final int CAPACITY = 1000;

  /** How long a caller waits for a first answer; short, since it may be the stream thread. */
  private static final long WAIT_MILLIS = 250;

  private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

  /** After this long, an id that had no schema is asked for again. */
  private static final long REFUSAL_NANOS = Duration.ofSeconds(30).toNanos();

  private final RegistryApi api;
  private final Map<String, Lookup> lookups = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Integer> ids = new ConcurrentHashMap<>();
  private final AtomicLong failures = new AtomicLong();
  private volatile @Nullable RegistryOutage lastOutage;

  /** A call that goes on off the caller's thread. */
  private final class Lookup {
    private final FutureTask<WriterSchema> answer;
    private final long startedAt = System.nanoTime();

    Lookup(Callable<WriterSchema> call) {
      answer = new FutureTask<>(call);
    }

    boolean isWorthRepeating() {
      if (!answer.isDone()) {
        return false;
      }
      try {
        await();
        return false;
      } catch (RegistryOutage e) {
        return System.nanoTime() - startedAt > RETRY_NANOS;
      } catch (UnreadableMessageException e) {
        return System.nanoTime() - startedAt > REFUSAL_NANOS;
      }
    }

    WriterSchema await() throws RegistryOutage, UnreadableMessageException {
      try {
        return answer.get(
            WAIT_MILLIS - (System.nanoTime() - startedAt) / 1_000_000, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        throw Objects.requireNonNullElseGet(lastOutage, RegistryOutage::noAnswerYet);
      } catch (ExecutionException e) {
        if (e.getCause() instanceof UnreadableMessageException refusal) {
          throw refusal;
        }
        throw e.getCause() instanceof RegistryOutage outage
            ? outage
            : new RegistryOutage(
                "the schema registry's answer is unusable: " + Failures.rootMessage(e));
      } catch (InterruptedException e) {
        throw Failures.cancelled(e);
      }
    }
  }

  public SchemaRegistry(RegistrySettings settings) {
    api = new RegistryApi(settings);
  }

  /** How many calls have met an outage. */
  long failures() {
    return failures.get();
  }

  /** The schema at {@code ids/N} or {@code guids/G}. It never waits long. */
  WriterSchema schema(String id) throws RegistryOutage, UnreadableMessageException {
    return lookup(id).await();
  }

  /** The id under which to write a schema. */
  int id(String subject, Schema schema) throws RegistryOutage {
    Integer known = ids.get(subject);
    if (known != null) {
      return known;
    }
    try {
      int id = api.id(subject, schema);
      ids.put(subject, id);
      Lookup ours = new Lookup(() -> WriterSchema.of(schema));
      ours.answer.run();
      keep("ids/" + id, ours);
      return id;
    } catch (RegistryOutage e) {
      failures.incrementAndGet();
      throw e;
    }
  }

  private synchronized Lookup lookup(String id) {
    Lookup lookup = lookups.get(id);
    if (lookup == null || lookup.isWorthRepeating()) {
      lookup = new Lookup(() -> fetch(id));
      keep(id, lookup);
      Thread thread = new Thread(lookup.answer, "spillover-registry");
      thread.setDaemon(true);
      thread.start();
    }
    return lookup;
  }

  private synchronized void keep(String id, Lookup lookup) {
    lookups.put(id, lookup);
    if (lookups.size() > CAPACITY) {
      lookups.remove(lookups.keySet().iterator().next());
    }
  }

  private WriterSchema fetch(String id) throws RegistryOutage, UnreadableMessageException {
    try {
      Schema schema = api.schema(id);
      lastOutage = null;
      return WriterSchema.of(schema);
    } catch (RegistryOutage e) {
      failures.incrementAndGet();
      lastOutage = e;
      throw e;
    }
  }
}
