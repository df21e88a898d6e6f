package io.spillover.streams.wire;

import io.spillover.schemas.UnreadableMessageException;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.LongSupplier;

/**
 * Tells a fault of one schema id from a fault of the registry or of our credentials. After each
 * failed look-up it asks for something else that should work. An id is given up only when it has
 * gone on failing for a while, and that other call has succeeded every time.
 */
final class FailingIds {
  private static final Duration REFUSED = Duration.ofSeconds(5);
  private static final Duration SERVER_ERROR = Duration.ofSeconds(30);

  /**
   * Credentials that may read nothing look the same as one forbidden id until another id has been
   * read, so the operator is given time to grant the right.
   */
  private static final Duration NO_ID_READ = Duration.ofMinutes(15);

  /** An id that has not been asked for in this time holds up no input. */
  private static final Duration FORGOTTEN = Duration.ofMinutes(1);

  private static final int KEPT_READABLE = 3;

  private final RegistryApi api;
  private final LongSupplier nanoTime;
  private final Deque<SchemaId> readable = new ConcurrentLinkedDeque<>();
  private final Map<SchemaId, Failing> failing = new ConcurrentHashMap<>();

  private record Failing(long since, long last, boolean givenUp) {}

  FailingIds(RegistryApi api, LongSupplier nanoTime) {
    this.api = api;
    this.nanoTime = nanoTime;
  }

  synchronized void succeeded(SchemaId id) {
    failing.remove(id);
    readable.remove(id);
    readable.addFirst(id);
    if (readable.size() > KEPT_READABLE) {
      readable.pollLast();
    }
  }

  /**
   * Returns the outage to wait out.
   *
   * @throws UnreadableMessageException once the id is given up
   */
  RegistryOutage failed(SchemaId id, RegistryOutage outage) throws UnreadableMessageException {
    int status = outage.status();
    boolean throttled = status == 429;
    boolean otherIsRead = !throttled && readsAnother(id);
    if (!otherIsRead && (throttled || status == 401 || !readable.isEmpty() || !api.acceptsUs())) {
      failing.remove(id);
      return outage;
    }
    long now = nanoTime.getAsLong();
    failing
        .values()
        .removeIf(other -> !other.givenUp() && now - other.last() > FORGOTTEN.toNanos());
    Failing before = failing.getOrDefault(id, new Failing(now, now, false));
    Duration patience = !otherIsRead ? NO_ID_READ : status / 100 == 4 ? REFUSED : SERVER_ERROR;
    // If several ids fail and none is read, the credentials are at fault.
    boolean alone =
        otherIsRead
            || failing.entrySet().stream()
                .allMatch(other -> other.getKey().equals(id) || other.getValue().givenUp());
    boolean givenUp = before.givenUp() || (alone && now - before.since() >= patience.toNanos());
    failing.put(id, new Failing(before.since(), now, givenUp));
    if (givenUp) {
      throw new UnreadableMessageException(
          "%s, although it answers other calls; %s, then send the message again or run with --rebuild"
              .formatted(
                  outage.reason(),
                  status == 401 || status == 403
                      ? "let this client read the schema's subject"
                      : "mend that schema in the registry"));
    }
    return new RegistryOutage(outage.reason(), status, RegistryOutage.Extent.ONE_ID);
  }

  private boolean readsAnother(SchemaId id) {
    for (SchemaId other : List.copyOf(readable)) {
      try {
        if (!other.path().equals(id.path())) {
          api.entry(other);
          return true;
        }
      } catch (UnreadableMessageException deleted) {
        readable.remove(other);
      } catch (RegistryOutage e) {
        if (e.status() / 100 != 4) {
          return false;
        }
      }
    }
    return false;
  }
}
