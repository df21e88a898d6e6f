package io.spillover.streams;

import static java.util.Objects.requireNonNull;

import io.spillover.study.job.Inputs;
import io.spillover.study.table.ByteReader;
import io.spillover.study.table.ByteWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * What was last published for one result.
 *
 * @param routes its messages; none if the result does not exist
 */
record Publication(long revision, String fingerprint, boolean isFinal, List<Route> routes) {
  /** In place of a fingerprint: it must be computed again, whatever its inputs. */
  static final String RETRY = "retry";

  static final Publication NONE = new Publication(0, "", false, List.of());

  static Publication read(ByteReader in) {
    long revision = in.whole();
    String fingerprint = in.text();
    boolean isFinal = in.flag();

    List<Route> routes = new ArrayList<>();
    while (!in.atEnd()) {
      routes.add(new Route(Topic.valueOf(in.text()), in.integer(), in.text()));
    }
    return new Publication(revision, fingerprint, isFinal, routes);
  }

  ByteWriter write(ByteWriter out) {
    out.whole(revision).text(fingerprint).flag(isFinal);
    routes.forEach(
        route ->
            out.text(requireNonNull(route.topic()).name()).whole(route.spread()).text(route.key()));
    return out;
  }

  boolean isOf(Inputs inputs) {
    return fingerprint.equals(inputs.fingerprint()) && isFinal == inputs.isFinal();
  }

  /** Whether it reports a failure, such as a lack of memory, that a new start may cure. */
  boolean isWorthRetrying() {
    return fingerprint.equals(RETRY);
  }
}
