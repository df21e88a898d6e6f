package io.spillover.app.batch;

import io.spillover.app.console.Terminal;
import io.spillover.streams.Failures;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.Result;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import io.spillover.study.warning.OutlyingDates;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Computes every result on all cores, and hands them over in the order of the result files. */
public final class Batch {
  private final TableResolver resolver;
  private final Terminal terminal;

  private record RunningJob(Job job, Inputs inputs, Future<Result> result) {}

  public Batch(TableResolver resolver, Terminal terminal) {
    this.resolver = resolver;
    this.terminal = terminal;
  }

  public void run(Consumer<Result> receiver) {
    runWithInputs((result, inputs) -> receiver.accept(result));
  }

  /** Hands over each result with what it was computed from. */
  public void runWithInputs(BiConsumer<Result, Inputs> receiver) {
    TableCatalog catalog = resolver.catalog();
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService threads = Executors.newFixedThreadPool(cores);
    Deque<RunningJob> queue = new ArrayDeque<>();
    // A mistyped year can make the work long, so the user hears of it first.
    catalog.study().series().values().stream()
        .filter(series -> !catalog.published().isEmpty())
        .flatMap(series -> OutlyingDates.warning(catalog, series).stream())
        .forEach(warning -> terminal.note("note: " + warning.message()));
    try {
      for (Job job : Jobs.of(catalog.study())) {
        for (int period : job.periods(catalog.study(), catalog.published()).periods().toArray()) {

          Inputs inputs = job.gather(period, resolver);
          queue.add(new RunningJob(job, inputs, threads.submit(() -> job.run(inputs))));
          // A short queue bounds the results that wait on the heap for their turn.
          if (queue.size() > 2 * cores) {
            receiver.accept(await(queue.element()), queue.remove().inputs());
          }
        }
      }
      while (!queue.isEmpty()) {
        receiver.accept(await(queue.element()), queue.remove().inputs());
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private Result await(RunningJob work) {
    while (true) {
      terminal.progress(
          () ->
              "Computing "
                  + work.job().name()
                  + ", "
                  + work.job().label(work.inputs().period())
                  + work.job().progress().stream()
                      .mapToObj(done -> ": " + Math.round(100 * done) + "% sampled")
                      .findAny()
                      .orElse(""));
      try {
        return work.result().get(200, TimeUnit.MILLISECONDS);
      } catch (java.util.concurrent.TimeoutException e) {
        // Only so that progress is shown.
      } catch (InterruptedException e) {
        throw Failures.cancelled(e);
      } catch (ExecutionException e) {
        throw new IllegalStateException(e.getCause());
      }
    }
  }
}
