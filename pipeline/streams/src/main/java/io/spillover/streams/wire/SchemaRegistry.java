package io.spillover.streams.wire;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.Failures;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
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

  /** After this long, an id that was refused is asked for again. */
  private static final long REFUSAL_NANOS = Duration.ofSeconds(30).toNanos();

  private final RegistryApi api;
  private final FailingIds failing;
  private final LongSupplier nanoTime;
  private final Map<SchemaId, Lookup> lookups = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<String, Integer> ids = new ConcurrentHashMap<>();
  private final AtomicLong failures = new AtomicLong();

  /** A registered schema, which need not be one of the product's own. */
  private static final class Written {
    private final Schema schema;
    private volatile @Nullable WriterSchema own;

    Written(Schema schema) {
      this.schema = schema;
    }

    WriterSchema own() throws UnreadableMessageException {
      WriterSchema resolved = own;
      if (resolved == null) {
        resolved = WriterSchema.of(schema);
        own = resolved;
      }
      return resolved;
    }
  }

  /** A call that goes on off the caller's thread. */
  private final class Lookup {
    private final FutureTask<Written> answer;
    private final long startedAt = nanoTime.getAsLong();

    /** What holds until there is an answer. */
    private final RegistryOutage meanwhile;

    Lookup(Callable<Written> call, RegistryOutage meanwhile) {
      answer = new FutureTask<>(call);
      this.meanwhile = meanwhile;
    }

    /** Null while this one is under way, or its answer still holds. */
    @Nullable RegistryOutage reasonToRepeat() {
      if (!answer.isDone()) {
        return null;
      }
      try {
        await();
        return null;
      } catch (RegistryOutage e) {
        return age() > RETRY_NANOS ? e : null;
      } catch (UnreadableMessageException e) {
        return age() > REFUSAL_NANOS ? RegistryOutage.noAnswerYet() : null;
      }
    }

    private long age() {
      return nanoTime.getAsLong() - startedAt;
    }

    Written await() throws RegistryOutage, UnreadableMessageException {
      try {
        return answer.get(WAIT_MILLIS - age() / 1_000_000, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        throw meanwhile;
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
    this(settings, System::nanoTime);
  }

  public SchemaRegistry(RegistrySettings settings, LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    api = new RegistryApi(settings, nanoTime);
    failing = new FailingIds(api, nanoTime);
  }

  /** How many calls have met an outage. */
  long failures() {
    return failures.get();
  }

  /** It never waits long. */
  WriterSchema schema(SchemaId id) throws RegistryOutage, UnreadableMessageException {
    return lookup(id).await().own();
  }

  /** As {@link #schema}, for a schema of the user's own. */
  Schema anySchema(SchemaId id) throws RegistryOutage, UnreadableMessageException {
    return lookup(id).await().schema;
  }

  /** The id under which to write a schema. */
  int id(String topic, String subject, Schema schema) throws RegistryOutage {
    Integer known = ids.get(subject);
    if (known != null) {
      return known;
    }
    try {
      int id = api.id(subject, schema);
      ids.put(subject, id);
      Lookup ours = new Lookup(() -> new Written(schema), RegistryOutage.noAnswerYet());
      ours.answer.run();
      keep(SchemaId.of(id, topic), ours);
      failing.succeeded(SchemaId.of(id, topic));
      return id;
    } catch (RegistryOutage e) {
      failures.incrementAndGet();
      throw e;
    }
  }

  private synchronized Lookup lookup(SchemaId id) {
    Lookup lookup = lookups.get(id);
    RegistryOutage reason = lookup == null ? RegistryOutage.noAnswerYet() : lookup.reasonToRepeat();
    if (reason != null) {
      lookup = new Lookup(() -> fetch(id), reason);
      keep(id, lookup);
      Thread thread = new Thread(lookup.answer, "spillover-registry");
      thread.setDaemon(true);
      thread.start();
    }
    return requireNonNull(lookup);
  }

  private synchronized void keep(SchemaId id, Lookup lookup) {
    lookups.put(id, lookup);
    if (lookups.size() > CAPACITY) {
      lookups.remove(lookups.keySet().iterator().next());
    }
  }

  private Written fetch(SchemaId id) throws RegistryOutage, UnreadableMessageException {
    try {
      Schema schema = api.schema(id);
      failing.succeeded(id);
      return new Written(schema);
    } catch (RegistryOutage e) {
      failures.incrementAndGet();
      throw failing.failed(id, e);
    }
  }
}
