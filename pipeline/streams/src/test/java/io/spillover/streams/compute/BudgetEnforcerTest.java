package io.spillover.streams.compute;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.streams.Failures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 2, unit = TimeUnit.MINUTES)
class BudgetEnforcerTest {
  private final List<Budget.Part> overruns = new CopyOnWriteArrayList<>();

  @Test
  void shouldStopWorkThatTakesTooLongAndLeaveTheThreadUsable() {
    try (BudgetEnforcer budgetEnforcer =
        new BudgetEnforcer(new Budget(Duration.ofMillis(100), 1L << 40), overruns::add)) {
      assertThat(budgetEnforcer.run(BudgetEnforcerTest::idle, reason -> reason))
          .contains("time budget of 0.1s", "--fit-timeout");
      assertThat(Thread.currentThread().isInterrupted()).isFalse();
      assertThat(overruns).containsExactly(Budget.Part.TIME);
    }
  }

  @Test
  void shouldStopTheWorkThatHoldsTooMuchAndNotItsBusyNeighbour() throws Exception {
    try (BudgetEnforcer budgetEnforcer =
        new BudgetEnforcer(new Budget(Duration.ofHours(1), 64 << 20), overruns::add)) {
      AtomicBoolean over = new AtomicBoolean();
      AtomicReference<byte[]> scratch = new AtomicReference<>();
      CountDownLatch begun = new CountDownLatch(1);
      Supplier<String> churn =
          () -> {
            begun.countDown();
            while (!over.get()) {
              IntStream.range(0, 200).forEach(unused -> scratch.set(new byte[1 << 16]));
              Failures.pause(Duration.ofMillis(2));
            }
            return "done";
          };
      Future<String> neighbour =
          CompletableFuture.supplyAsync(() -> budgetEnforcer.run(churn, reason -> reason));
      begun.await();
      assertThat(budgetEnforcer.run(BudgetEnforcerTest::hoard, reason -> reason))
          .contains("memory budget of 64 MiB");
      over.set(true);
      assertThat(neighbour.get()).isEqualTo("done");
      assertThat(overruns).containsExactly(Budget.Part.MEMORY);
    }
  }

  @Test
  void shouldPassOnACancellationThatIsNotItsOwn() {
    try (BudgetEnforcer budgetEnforcer =
        new BudgetEnforcer(new Budget(Duration.ofHours(1), 1L << 40), overruns::add)) {
      Thread.currentThread().interrupt();
      assertThatThrownBy(() -> budgetEnforcer.run(BudgetEnforcerTest::idle, reason -> reason))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(overruns).isEmpty();
    }
  }

  private static String idle() {
    Failures.pause(Duration.ofHours(1));
    return "woke";
  }

  /** Without the enforcer it would end by running out of memory. */
  private static String hoard() {
    List<byte[]> held = new ArrayList<>();
    while (held.size() < 100_000) {
      held.add(new byte[1 << 18]);
      Failures.pause(Duration.ofMillis(1));
    }
    return "held " + held.size();
  }
}
