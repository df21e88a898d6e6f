package io.spillover.app.sources;

import com.fasterxml.jackson.databind.json.JsonMapper;
import io.spillover.app.console.Terminal;
import io.spillover.app.files.json.JsonFields;
import io.spillover.schemas.SourceMessage;
import io.spillover.streams.client.Connection;
import io.spillover.streams.source.SourceMessages;
import io.spillover.streams.wire.Formats;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.SourceTopic;
import io.spillover.study.table.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A sample of a topic's messages as JSON Lines, from which a series can be drafted as from any
 * file.
 *
 * @param topic with the format that its messages turned out to have
 * @param changeEvents whether they are in Debezium's form, so that the id is the key and the fields
 *     begin with {@code after.}
 * @param tombstones whether some have no value, so that the id is the key
 */
public record SampleFile(Path file, SourceTopic topic, boolean changeEvents, boolean tombstones) {
  private static final JsonMapper JSON = new JsonMapper();

  /** Writes the file, named after the topic, into a directory. */
  public static SampleFile write(
      Connection connection, String name, List<Path> schemas, Path directory, Terminal terminal) {
    List<SourceMessage> sample =
        TopicSample.read(connection, name)
            .orElseThrow(
                () ->
                    new UserError(
                        "--topic: the cluster has no topic "
                            + Words.quote(name)
                            + "; correct its name"));
    List<ByteBuffer> values =
        sample.stream()
            .map(SourceMessage::getValue)
            .filter(value -> value != null && value.hasRemaining())
            .toList();
    boolean json =
        schemas.isEmpty()
            && 2
                    * values.stream()
                        .filter(value -> "{ \n".indexOf(value.get(value.position())) >= 0)
                        .count()
                >= values.size();
    SourceTopic topic =
        new SourceTopic(
            name, json ? SourceTopic.Format.JSON : SourceTopic.Format.AVRO, schemas, "");
    List<Map<String, String>> rows =
        rows(
            sample,
            new MessageFields(topic, FileFormat.DETECTED, connection.formats(), "--topic " + name),
            terminal);
    if (rows.isEmpty()) {
      throw new UserError(
          "--topic " + name + " has no message that can be read; a draft needs some");
    }
    boolean changeEvents =
        rows.stream()
            .allMatch(
                row ->
                    row.containsKey("op")
                        && row.keySet().stream().anyMatch(field -> field.startsWith("after.")));
    rows.forEach(
        row -> row.keySet().removeIf(field -> changeEvents && !field.startsWith("after.")));
    Path file = directory.resolve(name + ".jsonl");
    try {
      Files.write(file, rows.stream().map(row -> JSON.valueToTree(row).toString()).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new SampleFile(file, topic, changeEvents, values.size() < sample.size());
  }

  private static List<Map<String, String>> rows(
      List<SourceMessage> sample, MessageFields decoder, Terminal terminal) {
    List<Map<String, String>> rows = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (SourceMessage message : sample) {
      try {
        MessageFields.Fields fields = Formats.patiently(() -> decoder.read(message));
        Map<String, String> row = new TreeMap<>(fields.cells());
        row.values().removeIf(JsonFields::isContainer);
        if (!row.isEmpty() && !fields.isDeletion()) {
          rows.add(row);
        }
      } catch (Rejection e) {
        problems.add(SourceMessages.origin(message) + ": " + e.reason());
      }
    }
    if (!problems.isEmpty()) {
      terminal.warn(
          Words.part(problems.size(), sample.size(), "message")
              + " cannot be read, such as "
              + problems.get(0));
    }
    return rows;
  }
}
