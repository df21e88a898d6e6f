package io.spillover.streams.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.streams.codec.ResultId;
import io.spillover.streams.codec.Trigger;
import io.spillover.streams.store.PrefixedStore;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.nio.file.Path;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;

class PendingResultsTest {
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
    PendingResults pending = new PendingResults(new PrefixedStore(store, 'a'), study);
    ResultId busy = new ResultId("model/m", 2);
    ResultId other = new ResultId("model/m", 1);
    pending.invalidate(busy, Trigger.CLOSED, 0, 0);
    PendingResults.Item running = pending.due("model/m", 0, 0, 9).get(0);
    pending.start(running);
    pending.invalidate(other, Trigger.QUIET, 0, 0);

    for (long now = 500; now <= 60_000; now += 500) {
      pending.invalidate(busy, Trigger.QUIET, now, 0);
    }
    assertThat(pending.due("model/m", 60_000, 0, 9))
        .extracting(item -> item.id)
        .containsExactly(other);
    pending.finish(running);

    assertThat(pending.due("model/m", 60_000, 0, 9))
        .extracting(item -> item.id)
        .containsExactly(other, busy);
    assertThat(new PendingResults(new PrefixedStore(store, 'a'), study).size()).isEqualTo(2);
  }
}
