package io.spillover.app.sources;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicDraftTest {
  private static final String EVENT =
      "{'event_id': '%s', 'event_date': '2024-03-0%d', 'location': {'admin1': '%s'},"
          + " 'fatalities': %d, 'updated': %d}";

  @Test
  void shouldNameTheTopicAndKnowHowItsMessagesAreCorrected(@TempDir Path directory) {
    try (UserTopics topics = new UserTopics(directory.resolve("broker"))) {
      for (String topic : new String[] {"versioned", "keyed"}) {
        topics.create(topic, 1);
        topics.send(topic, 0, "a", EVENT.formatted("a", 5, "Kano", 3, 1));
        topics.send(topic, 0, "b", EVENT.formatted("b", 6, "Yobe", 1, 1));
        topics.send(topic, 0, "a", EVENT.formatted("a", 5, "Kano", 4, 2));
      }
      topics.send("keyed", 0, "b", null);
      topics.flush();

      assertThat(draft(topics, "versioned", directory))
          .contains(
              "fatalities: {shape: unit, kind: sum, topic: versioned, format: json, unit:"
                  + " location.admin1, time: event_date, id: event_id, version: updated, value:"
                  + " fatalities}")
          .doesNotContain("jsonl", "updated: {");
      assertThat(draft(topics, "keyed", directory))
          .contains("id: '$key'")
          .doesNotContain("version:");
    }
  }

  private static String draft(UserTopics topics, String topic, Path directory) {
    Workspace work = new Workspace(directory.resolve(topic));
    Workspace.Outcome init =
        Workspace.spillover(
            "init", "--topic", topic, "--bootstrap-servers", topics.broker.address());
    assertThat(init.status()).as(init.err()).isZero();
    assertThat(work.study(init.out()).study().series()).containsKeys("events", "fatalities");
    return init.out();
  }
}
