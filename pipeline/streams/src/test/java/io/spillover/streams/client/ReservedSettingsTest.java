package io.spillover.streams.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReservedSettingsTest {
  private static final List<String> PREFIXES =
      List.of(
          "",
          "consumer.",
          "main.consumer.",
          "restore.consumer.",
          "global.consumer.",
          "producer.",
          "admin.");

  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "auto.offset.reset, latest",
    "auto.offset.reset, by_duration:P1D",
    "isolation.level, read_uncommitted",
    "enable.auto.commit, true",
    "acks, 1",
    "enable.idempotence, false",
    "retries, 0",
    "max.in.flight.requests.per.connection, 10",
    "transactional.id, t",
    "group.id, g",
    "application.id, a",
    "state.dir, elsewhere",
    "group.protocol, streams",
    "processing.guarantee, at_least_once",
    "processing.exception.handler,"
        + " org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler",
    "default.deserialization.exception.handler,"
        + " org.apache.kafka.streams.errors.LogAndContinueExceptionHandler",
    "production.exception.handler, org.example.Skip",
    "value.deserializer, org.example.Avro",
    "partitioner.class, org.example.Random",
    "partitioner.ignore.keys, true",
    "topology.optimization, all",
    "allow.auto.create.topics, true",
    "check.crcs, false",
    "internal.leave.group.on.close, true"
  })
  void shouldRemoveASettingUnderEveryPrefixAndNameIt(String key, String value) {
    PREFIXES.forEach(prefix -> assertRemoved(prefix + key, value));
  }

  @ParameterizedTest
  @CsvSource({
    "topic.cleanup.policy, delete",
    "topic.retention.ms, 1000",
    "topic.retention.bytes, 1000",
    "topic.delete.retention.ms, 0",
    "topic.message.timestamp.type, LogAppendTime",
    "topic.unclean.leader.election.enable, true",
    "producer.bootstrap.servers, other:9092",
    "restore.consumer.bootstrap.servers, other:9092"
  })
  void shouldRemoveWhatIsHarmfulOnlyWithItsPrefix(String key, String value) {
    assertRemoved(key, value);
  }

  @Test
  void shouldKeepTheRestWithoutAWord() {
    Map<String, String> settings =
        Map.of(
            "bootstrap.servers",
            "kafka:9092",
            "acks",
            "all",
            "consumer.auto.offset.reset",
            "earliest",
            "retries",
            "5",
            "replication.factor",
            "3",
            "topic.min.insync.replicas",
            "2",
            "producer.compression.type",
            "zstd",
            "num.stream.threads",
            "2",
            "sasl.jaas.config",
            "secret",
            "consumer.interceptor.classes",
            "org.example.Tracing");
    assertThat(ReservedSettings.removeFrom(settings, warnings::add)).isEqualTo(settings);
    assertThat(warnings).isEmpty();
  }

  private void assertRemoved(String key, String value) {
    warnings.clear();
    assertThat(ReservedSettings.removeFrom(Map.of(key, value), warnings::add)).isEmpty();
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith(key + " in --kafka-config is ignored");
    assertThat(new Connection("kafka:9092", Map.of(key, value)).settings()).isEmpty();
  }
}
