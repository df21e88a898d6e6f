package io.spillover.streams.client;

import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;

/** Lets a client that waits for a pipeline notice that there is none to wait for. */
public final class InstanceCheck {
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  /** Looks in a row that may find no instance, as while one starts. */
  private static final int TOLERATED = 4;

  private final Study study;
  private final Connection connection;
  private final Admin admin;
  private Instant next = Instant.now().plus(INTERVAL);
  private int misses;

  InstanceCheck(Study study, Connection connection, Admin admin) {
    this.study = study;
    this.connection = connection;
    this.admin = admin;
  }

  public static boolean hasInstances(Study study, Admin admin) {
    DescribeConsumerGroupsOptions options = new DescribeConsumerGroupsOptions().timeoutMs(20_000);
    try {
      return Failures.await(admin.describeConsumerGroups(List.of(study.name()), options).all())
          .values()
          .stream()
          .anyMatch(group -> !group.members().isEmpty());
    } catch (GroupIdNotFoundException e) {
      return false;
    }
  }

  /** Cheap to call often. */
  void check() {
    if (Instant.now().isBefore(next)) {
      return;
    }
    try {
      misses = hasInstances(study, admin) ? 0 : misses + 1;
    } catch (RetriableException e) {
      throw new UserError(
          "the broker at "
              + connection
              + " has stopped answering; what was sent is kept, so start 'spillover run' again",
          e);
    }
    if (misses >= TOLERATED) {
      throw new UserError(
          "no instance of '"
              + study.name()
              + "' is running; what was sent is kept, so start 'spillover run'");
    }
    next = Instant.now().plus(INTERVAL);
  }
}
