package io.spillover.streams.schedule;

import io.spillover.streams.Failures;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.ResultEncoder;
import io.spillover.streams.codec.Trigger;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.TimeSlice;
import io.spillover.streams.store.Publication;
import io.spillover.streams.wire.WireFormat;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.Result;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableResolver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Works through a planner's pending results that are due: gathers their inputs on the stream
 * thread, has them computed and encoded off it, and publishes them back on it.
 */
public final class Dispatcher {

  private static final int MOST_PER_TURN = 256;

  private final TableResolver resolver;
  private final Study study;
  private final Map<String, Job> jobs = new HashMap<>();
  private final PendingResults pending;
  private final Publisher publisher;
  private final InstanceContext instance;
  private final Supplier<List<Long>> inputOffsets;
  private final String fingerprint;
  private final Map<String, List<Running>> running = new LinkedHashMap<>();

  private int turn;

  private record Computed(
      Publication publication,
      Map<Destination, byte[]> messages,
      Map<Destination, byte[]> history,
      List<DetectedAlert> alerts,
      List<String> failures) {}

  private record Running(PendingResults.Item item, Future<Computed> outcome) {}

  public Dispatcher(
      TableResolver resolver,
      List<Job> jobs,
      PendingResults pending,
      Publisher publisher,
      InstanceContext instance,
      Supplier<List<Long>> inputOffsets) {
    this.inputOffsets = inputOffsets;
    fingerprint = Jobs.fingerprint(instance.study());
    this.resolver = resolver;
    this.study = resolver.catalog().study();
    jobs.forEach(job -> this.jobs.put(job.id(), job));
    this.pending = pending;
    this.publisher = publisher;
    this.instance = instance;
  }

  /**
   * Publishes what is done and starts what is due, for one slice of time. While a backlog is read,
   * the tables lack some partitions of it, so no alert rule is started.
   */
  public void work(long now, long probe, boolean inBacklog) {
    TimeSlice slice = new TimeSlice();
    List<String> order = new ArrayList<>(pending.jobs());
    // Each turn starts with another job, so that none is always left for last.
    Collections.rotate(order, turn++);
    for (String job : order) {
      List<Running> started = running.computeIfAbsent(job, unused -> new ArrayList<>());
      started.removeIf(one -> !slice.isSpent() && publishIfDone(one));
      int depth = instance.executor().queueDepth(job);
      if (started.size() >= depth || (inBacklog && job.startsWith("alert/"))) {
        continue;
      }
      for (PendingResults.Item item : pending.due(job, now, probe, MOST_PER_TURN)) {
        if (started.size() < depth && !slice.isSpent()) {
          start(item, now).ifPresent(started::add);
        }
      }
    }
    instance.executor().dispatch();
  }

  /** Stops all work. It stays pending in the store, for whoever owns the partition next. */
  public void cancel() {
    running.values().forEach(started -> started.forEach(one -> one.outcome().cancel(true)));
  }

  private boolean publishIfDone(Running one) {
    if (!one.outcome().isDone()) {
      return false;
    }
    Computed computed = Failures.await(one.outcome());
    publisher.publish(
        one.item().id, computed.publication(), computed.messages(), computed.alerts());
    publisher.append(computed.history());
    pending.finish(one.item());
    if (computed.publication().isFinal()) {
      computed.failures().forEach(instance.warnings());
    }
    return true;
  }

  private Optional<Running> start(PendingResults.Item item, long now) {
    Job job = jobs.get(item.id.job());
    if (job == null
        || !job.periods(study, resolver.catalog().published()).contains(item.id.period())) {
      publisher.retract(item.id);
      pending.finish(item);
      return Optional.empty();
    }
    Inputs inputs = job.gather(item.id.period(), resolver);
    Publication last = publisher.last(item.id);
    if (last.isOf(inputs)) {
      pending.finish(item);
      return Optional.empty();
    }

    Trigger trigger = pending.trigger(item, now, last, inputs);
    List<Long> offsets = inputOffsets.get();
    pending.start(item);
    return Optional.of(
        new Running(
            item,
            instance
                .executor()
                .submit(
                    job.id(), () -> compute(job, inputs, last.revision() + 1, trigger, offsets))));
  }

  private Computed compute(
      Job job, Inputs inputs, long revision, Trigger trigger, List<Long> offsets) {
    long start = System.nanoTime();
    BiFunction<Result, Boolean, Computed> encode =
        (result, repeatable) -> {
          Map<Destination, byte[]> messages =
              ResultEncoder.encode(
                  result,
                  inputs,
                  revision,
                  trigger,
                  instance.formats().output() == WireFormat.JSON);
          instance.metrics().computed(job, result, Duration.ofNanos(System.nanoTime() - start));
          return new Computed(
              new Publication(
                  revision,
                  repeatable ? inputs.fingerprint() : Publication.RETRY,
                  inputs.isFinal(),
                  List.copyOf(messages.keySet())),
              messages,
              ResultEncoder.history(messages, fingerprint, offsets),
              result.alerts(),
              result.failures());
        };
    return instance
        .budgetEnforcer()
        .run(
            () -> job.run(inputs, encode),
            reason -> encode.apply(job.failure(inputs, reason), false));
  }
}
