package io.spillover.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.Study;
import io.spillover.study.reader.StudyReader;
import java.io.StringReader;
import java.nio.file.Path;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class AgendaTest {
  @Test
  void shouldLetRunningWorkFinishAndThenTakeUpTheChangesThatCameMeanwhile() {
    Study study =
        StudyReader.read(
            new StringReader(
                """
                study: s
                refit: {quiet: 1s, max_wait: 10s}
                series: {x: {shape: unit, kind: sum}}\
                """),
            Path.of("s.yaml"));
    InMemoryKeyValueStore store = new InMemoryKeyValueStore("agenda");
    Agenda agenda = new Agenda(new Drawer(store, 'a'), study);
    ResultId busy = new ResultId("model/m", 2);
    ResultId other = new ResultId("model/m", 1);
    agenda.touch(busy, Trigger.CLOSED, 0, 0);
    Agenda.Item running = agenda.due("model/m", 0, 0, 9).get(0);
    agenda.start(running);
    agenda.touch(other, Trigger.QUIET, 0, 0);

    for (long now = 500; now <= 60_000; now += 500) {
      agenda.touch(busy, Trigger.QUIET, now, 0);
    }
    assertThat(agenda.due("model/m", 60_000, 0, 9))
        .extracting(item -> item.id)
        .containsExactly(other);
    agenda.finish(running);

    assertThat(agenda.due("model/m", 60_000, 0, 9))
        .extracting(item -> item.id)
        .containsExactly(other, busy);
    assertThat(new Agenda(new Drawer(store, 'a'), study).size()).isEqualTo(2);
  }
}
