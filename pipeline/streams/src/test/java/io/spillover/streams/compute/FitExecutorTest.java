package io.spillover.streams.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FitExecutorTest {
  @Test
  @Timeout(60)
  void shouldRunAQuickJobWhileSlowOnesHoldEveryCore() throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    AtomicInteger started = new AtomicInteger();
    try (FitExecutor executor = new FitExecutor(2)) {
      List<Future<Boolean>> slow = new ArrayList<>();
      for (String job : List.of("a", "a", "a", "b", "b", "c")) {
        slow.add(
            executor.submit(
                job, () -> started.incrementAndGet() > 0 && release.await(1, TimeUnit.MINUTES)));
      }
      Future<String> quick = executor.submit("quick", () -> "done");
      while (!quick.isDone() || started.get() < 3) {
        executor.dispatch();
        Thread.sleep(5);
      }

      assertThat(slow).noneMatch(Future::isDone);
      assertThat(started).hasValue(3);
      release.countDown();
      for (Future<Boolean> one : slow) {
        assertThat(one.get()).isTrue();
      }
    }
  }
}
