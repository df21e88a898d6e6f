package io.spillover.streams.admin;

import static java.util.stream.Collectors.joining;

import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.InputSender;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import java.util.List;

/** Tells of input that was deleted before it could be used. */
final class InputLosses {
  private InputLosses() {}

  /** On the rejects topic, where {@code export} and every consumer of rejects finds it. */
  static void publish(Study study, Connection connection, List<Manifest.InputLoss> losses) {
    if (losses.isEmpty()) {
      return;
    }
    try (InputSender sender = new InputSender(study, connection)) {
      for (Manifest.InputLoss loss : losses) {
        String reason =
            "up to %s expired or were deleted before they could be used, and the results lack them; send them again"
                .formatted(Words.count(loss.messages(), "message"));
        sender.reject("", origin(study, loss), new Rejection(Rejection.Code.LOST, reason), "");
      }
      sender.flush();
    }
  }

  static String describe(Study study, List<Manifest.InputLoss> losses) {
    return "up to %s of the input (%s)"
        .formatted(
            Words.count(losses.stream().mapToLong(Manifest.InputLoss::messages).sum(), "message"),
            losses.stream()
                    .map(loss -> origin(study, loss))
                    .sorted()
                    .limit(8)
                    .collect(joining(", "))
                + (losses.size() > 8 ? ", …" : ""));
  }

  /** The topic, the partition, and the first and the last offset. */
  private static String origin(Study study, Manifest.InputLoss loss) {
    return "%s/%d/%d-%d"
        .formatted(Topic.INPUT.in(study), loss.partition(), loss.from(), loss.to() - 1);
  }
}
