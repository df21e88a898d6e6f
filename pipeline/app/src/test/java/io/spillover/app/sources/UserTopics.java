package io.spillover.app.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.EmbeddedBroker;
import io.spillover.streams.Failures;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.topology.Pipeline;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.WireFormat;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A broker with topics of a user's own, and pipelines that read them. */
final class UserTopics implements AutoCloseable {
  final StringWriter log = new StringWriter();
  final EmbeddedBroker broker;
  final Admin admin;
  private final Terminal terminal = new Terminal(new PrintWriter(log), new PrintWriter(log));
  private final Producer<byte[], byte[]> producer;

  UserTopics(Path directory) {
    broker = EmbeddedBroker.start(directory, 0, terminal);
    admin = connection(WireFormat.SINGLE_OBJECT).admin();
    producer =
        connection(WireFormat.SINGLE_OBJECT).rawProducer(Map.of("metadata.max.age.ms", "200"));
  }

  Connection connection(WireFormat output) {
    return new Connection(
        broker.address(), Map.of(), new Formats(WireFormat.SINGLE_OBJECT, output, null, List.of()));
  }

  void create(String topic, int partitions) {
    Failures.await(admin.createTopics(List.of(new NewTopic(topic, partitions, (short) 1))).all());
  }

  /** JSON may be written with single quotes. */
  void send(String topic, int partition, String key, String json) {
    sendBytes(topic, partition, key, json == null ? null : json.replace('\'', '"').getBytes(UTF_8));
  }

  void sendBytes(String topic, int partition, String key, byte[] value) {
    var unused =
        producer.send(
            new ProducerRecord<>(
                topic, partition, key == null ? null : key.getBytes(UTF_8), value));
  }

  void flush() {
    producer.flush();
  }

  Pipeline start(Workspace work, boolean rebuild, WireFormat output) {
    flush();
    Connection connection = connection(output);
    return new Pipeline(
        work.study(),
        new PipelineSettings(
            connection,
            work.path("state"),
            "only",
            2,
            null,
            new PipelineSettings.Requests(rebuild, false, false),
            Budget.NONE,
            false,
            TopicMapping.allOf(work.study(), connection.formats(), terminal)),
        new SimpleMeterRegistry(),
        terminal::warn);
  }

  /** The lines of a result file, once all that was sent is dealt with. */
  List<String> exported(Workspace work, String file) {
    flush();
    Workspace.Outcome export = work.export(broker.address());
    assertThat(export.status()).as(export.err()).isLessThan(2);
    return work.read("export/" + file).lines().skip(1).toList();
  }

  Workspace.Outcome run(Workspace work, String command, String... options) {
    flush();
    return work.run(
        command,
        Stream.concat(Stream.of(options), Stream.of("--bootstrap-servers", broker.address()))
            .toArray(String[]::new));
  }

  @Override
  public void close() {
    producer.close();
    admin.close();
    broker.close();
  }
}
