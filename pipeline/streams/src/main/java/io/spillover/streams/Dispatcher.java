package io.spillover.streams;

import io.spillover.study.Study;
import io.spillover.study.job.Finding;
import io.spillover.study.job.Inputs;
import io.spillover.study.job.Job;
import io.spillover.study.job.Result;
import io.spillover.study.table.Archive;
import io.spillover.study.table.DataWarnings;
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

/**
 * Takes due results off a planner's agenda: gathers their inputs on the stream thread, has them
 * computed and encoded off it, and publishes them back on it.
 */
final class Dispatcher {

  private static final int MOST_PER_TURN = 256;

  private final Archive archive;
  private final Study study;
  private final Map<String, Job> jobs = new HashMap<>();
  private final Agenda agenda;
  private final Publisher publisher;
  private final Shared shared;
  private final Map<String, List<Running>> running = new LinkedHashMap<>();
  private final DataWarnings warnings = new DataWarnings();
  private int turn;

  private record Computed(
      Publication publication,
      Map<Route, byte[]> messages,
      List<Finding> alerts,
      List<String> failures) {}

  private record Running(Agenda.Item item, Future<Computed> outcome) {}

  Dispatcher(Archive archive, List<Job> jobs, Agenda agenda, Publisher publisher, Shared shared) {
    this.archive = archive;
    this.study = archive.catalog().study();
    jobs.forEach(job -> this.jobs.put(job.id(), job));
    this.agenda = agenda;
    this.publisher = publisher;
    this.shared = shared;
  }

  /** Publishes what is done and starts what is due, for one slice of time. */
  void work(long now, long probe) {
    TimeSlice slice = new TimeSlice();
    List<String> order = new ArrayList<>(agenda.jobs());
    // Each turn starts with another job, so that none is always left for last.
    Collections.rotate(order, turn++);
    for (String job : order) {
      List<Running> started = running.computeIfAbsent(job, unused -> new ArrayList<>());
      started.removeIf(one -> !slice.isSpent() && publishIfDone(one));
      int depth = shared.executor().queueDepth(job);
      if (started.size() >= depth) {
        continue;
      }
      for (Agenda.Item item : agenda.due(job, now, probe, MOST_PER_TURN)) {
        if (started.size() < depth && !slice.isSpent()) {
          start(item, now).ifPresent(started::add);
        }
      }
    }
    shared.executor().dispatch();
    if (agenda.size() == 0) {
      warnings.takeStrays().forEach(shared.warnings());
    }
  }

  /** Stops all work. It stays on the stored agenda for whoever owns the partition next. */
  void cancel() {
    running.values().forEach(started -> started.forEach(one -> one.outcome().cancel(true)));
  }

  private boolean publishIfDone(Running one) {
    if (!one.outcome().isDone()) {
      return false;
    }
    Computed computed = Failures.await(one.outcome());
    publisher.publish(
        one.item().id, computed.publication(), computed.messages(), computed.alerts());
    agenda.finish(one.item());
    if (computed.publication().isFinal()) {
      computed.failures().forEach(shared.warnings());
    }
    return true;
  }

  private Optional<Running> start(Agenda.Item item, long now) {
    Job job = jobs.get(item.id.job());
    if (job == null
        || !job.periods(study, archive.catalog().published()).contains(item.id.period())) {
      publisher.retract(item.id);
      agenda.finish(item);
      return Optional.empty();
    }
    Inputs inputs = job.gather(item.id.period(), archive);
    Publication last = publisher.last(item.id);
    if (last.isOf(inputs)) {
      agenda.finish(item);
      return Optional.empty();
    }
    if (inputs.isFinal()) {
      job.audit(inputs.period(), archive, warnings);
    }
    Trigger trigger = agenda.trigger(item, now, last, inputs);
    agenda.start(item);
    return Optional.of(
        new Running(
            item,
            shared
                .executor()
                .submit(job.id(), () -> compute(job, inputs, last.revision() + 1, trigger))));
  }

  private Computed compute(Job job, Inputs inputs, long revision, Trigger trigger) {
    long start = System.nanoTime();
    BiFunction<Result, Boolean, Computed> encode =
        (result, repeatable) -> {
          Map<Route, byte[]> messages = ResultEncoder.encode(result, inputs, revision, trigger);
          shared.metrics().computed(job, result, Duration.ofNanos(System.nanoTime() - start));
          return new Computed(
              new Publication(
                  revision,
                  repeatable ? inputs.fingerprint() : Publication.RETRY,
                  inputs.isFinal(),
                  List.copyOf(messages.keySet())),
              messages,
              result.alerts(),
              result.failures());
        };
    return shared
        .warden()
        .run(
            () -> job.run(inputs, encode),
            reason -> encode.apply(job.failure(inputs, reason), false));
  }
}
