package io.spillover.streams.store;

import static java.util.Objects.requireNonNull;

import io.spillover.streams.Topic;
import io.spillover.streams.codec.Destination;
import io.spillover.study.ByteReader;
import io.spillover.study.ByteWriter;
import io.spillover.study.evaluation.Inputs;
import java.util.ArrayList;
import java.util.List;

/**
 * What was last published for one result.
 *
 * @param destinations its messages; none if the result does not exist
 */
public record Publication(
    long revision, String fingerprint, boolean isFinal, List<Destination> destinations) {
  /** In place of a fingerprint: it must be computed again, whatever its inputs. */
  public static final String RETRY = "retry";

  /** Likewise, and its alerts must be sent again too, since an output topic may have lost them. */
  private static final String REPUBLISH = "republish";

  public static final Publication NONE = new Publication(0, "", false, List.of());

  public static Publication read(ByteReader in) {
    long revision = in.varLong();
    String fingerprint = in.string();
    boolean isFinal = in.bool();

    List<Destination> routes = new ArrayList<>();
    while (!in.atEnd()) {
      routes.add(new Destination(Topic.named(in.string()), in.varInt(), in.string()));
    }
    return new Publication(revision, fingerprint, isFinal, routes);
  }

  public ByteWriter write(ByteWriter out) {
    out.varLong(revision).string(fingerprint).bool(isFinal);
    destinations.forEach(
        destination ->
            out.string(requireNonNull(destination.topic()).toString())
                .varLong(destination.partitionHash())
                .string(destination.key()));
    return out;
  }

  public boolean isOf(Inputs inputs) {
    return fingerprint.equals(inputs.fingerprint()) && isFinal == inputs.isFinal();
  }

  /** Whether a new start should compute it again, as after a lack of memory. */
  public boolean isWorthRetrying() {
    return fingerprint.equals(RETRY) || isToBeRepublished();
  }

  public boolean isToBeRepublished() {
    return fingerprint.equals(REPUBLISH);
  }

  public Publication toBeRepublished() {
    return new Publication(revision, REPUBLISH, isFinal, destinations);
  }
}
