package io.spillover.streams.codec;

import io.spillover.schemas.Alert;
import io.spillover.schemas.CellBlock;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Layout;
import io.spillover.schemas.Progress;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Reject;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WarningList;
import io.spillover.spatial.Fit;
import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.table.Rejection;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Tells what the pipeline could have written to an output topic from what only others could. */
public final class OutputCheck {
  public static final String LAYOUT_KEY = "layout";

  private static final Pattern STATUS_KEY = Pattern.compile(LAYOUT_KEY + "|progress/\\d{1,9}");
  private static final Pattern RESULT_KEY = Pattern.compile("[^/]+/([^/]+)");
  private static final Pattern BLOCK_KEY = Pattern.compile("[^/]+/([^/]+)/(?:0|[1-9]\\d{0,8})");
  private static final Pattern ALERT_KEY = Pattern.compile("[^/]+/([^/]+)/.*", Pattern.DOTALL);

  private OutputCheck() {}

  /** Whether a key has the form of those under which a compacted topic holds our messages. */
  public static boolean isOwnKey(Topic topic, @Nullable String key) {
    if (key == null || topic == Topic.REJECTS || topic == Topic.INPUT) {
      return false;
    }
    if (topic == Topic.STATUS) {
      return STATUS_KEY.matcher(key).matches();
    }
    Matcher parts =
        (topic == Topic.ALERTS ? ALERT_KEY : isOneMessage(topic) ? RESULT_KEY : BLOCK_KEY)
            .matcher(key);
    return parts.matches()
        && Stream.of(Frequency.values())
            .anyMatch(frequency -> frequency.parse(parts.group(1)).isPresent());
  }

  /** A null {@code message} is a tombstone. */
  public static void check(Topic topic, @Nullable String key, @Nullable SpecificRecord message)
      throws UnreadableMessageException {
    if (message != null
        && topic.schemas().stream()
            .noneMatch(schema -> schema.getFullName().equals(message.getSchema().getFullName()))) {
      throw new UnreadableMessageException(
          "a " + message.getSchema().getName() + " does not belong on this topic");
    }
    if (message instanceof Reject reject
        ? key == null || !key.startsWith(reject.getOrigin().toString())
        : !isOwnKey(topic, key) || (message != null && !ownKey(topic, message).equals(key))) {
      throw new UnreadableMessageException(
          "%s does not belong under %s"
              .formatted(
                  message == null ? "a tombstone" : "this " + message.getSchema().getName(),
                  key == null ? "a null key" : "the key " + Words.quote(key)));
    }
    if (message != null && !hasUsableFields(topic, message)) {
      throw new UnreadableMessageException(
          "the " + message.getSchema().getName() + " holds a value that this version never writes");
    }
  }

  private static boolean isOneMessage(Topic topic) {
    return topic == Topic.REFITS
        || topic == Topic.IMPACTS
        || topic == Topic.HISTORY
        || topic == Topic.WARNINGS;
  }

  private static String ownKey(Topic topic, SpecificRecord message) {
    if (message instanceof Layout) {
      return LAYOUT_KEY;
    }
    if (message instanceof Progress progress) {
      return "progress/" + progress.getPartition();
    }
    if (message instanceof Alert alert) {
      return alert.getId().toString();
    }
    Stamp stamp = ResultDecoder.stamp(message);
    return stamp.getName()
        + "/"
        + stamp.getPeriod()
        + (isOneMessage(topic) ? "" : "/" + ResultDecoder.blockIndex(message));
  }

  /** Avro leaves open the words in a text field and the length of an array. */
  private static boolean hasUsableFields(Topic topic, SpecificRecord message) {
    try {
      if (message instanceof Refit refit) {
        Words.constant(Fit.Status.class, refit.getStatus());
        return Double.isFinite(refit.getLevel());
      } else if (message instanceof Impacts impacts) {
        impacts.getImpacts().forEach(ResultDecoder::impact);
      } else if (message instanceof WarningList warnings) {
        ResultDecoder.warnings(warnings);
      } else if (message instanceof Reject reject) {
        Words.constant(Rejection.Code.class, reject.getCode());
      } else if (message.getSchema().getField("cells") != null && !(message instanceof CellBlock)) {
        ResultDecoder.table(topic, message);
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return false;
    }
    return ResultDecoder.blockIndex(message) < ResultDecoder.blockCount(message);
  }
}
