package io.spillover.spatial.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class WorkersTest {
  @Test
  void shouldStopBusyWorkersWhenTheCallerIsInterrupted() {
    Thread caller = Thread.currentThread();
    AtomicInteger running = new AtomicInteger();
    IntFunction<Integer> endless =
        task -> {
          running.incrementAndGet();
          try {
            caller.interrupt();
            while (true) {
              Interrupts.check();
            }
          } finally {
            running.decrementAndGet();
          }
        };
    try {
      assertThatThrownBy(() -> Workers.ALL.map(5, endless))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(running).hasValue(0);
  }
}
