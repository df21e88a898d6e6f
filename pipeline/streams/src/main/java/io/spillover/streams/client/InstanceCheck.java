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

  /**
   * The names of the members of a study's group: an instance's own, a dash and a thread's number.
   */
  public static List<String> members(Study study, Admin admin) {
    DescribeConsumerGroupsOptions options = new DescribeConsumerGroupsOptions().timeoutMs(20_000);
    try {
      return Failures.await(admin.describeConsumerGroups(List.of(study.name()), options).all())
          .values()
          .stream()
          .flatMap(group -> group.members().stream())
          .map(member -> member.groupInstanceId().orElse(""))
          .toList();
    } catch (GroupIdNotFoundException e) {
      return List.of();
    }
  }

  /** Cheap to call often. */
  void check() {
    if (Instant.now().isBefore(next)) {
      return;
    }
    try {
      misses = members(study, admin).isEmpty() ? misses + 1 : 0;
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
