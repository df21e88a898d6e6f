package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNull;

import io.spillover.app.batch.Batch;
import io.spillover.app.console.Terminal;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultEncoder;
import io.spillover.streams.codec.Trigger;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.Result;
import io.spillover.study.series.Series;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Gives a view the messages that a pipeline would publish for a study's files. */
final class FileResults implements WhatIfRoute.Explorer {
  private static final long REVISION = 1;

  private final TableResolver tables;
  private final OutputView view;
  private final List<Job> jobs;

  FileResults(TableResolver tables, OutputView view) {
    this.tables = tables;
    this.view = view;
    jobs = Jobs.of(tables.catalog().study());
  }

  void publish(Terminal terminal, Consumer<Result> listener) {
    view.emptyDirectory();
    new Batch(tables, terminal)
        .runWithInputs(
            (result, inputs) -> {
              publish(result, inputs);
              listener.accept(result);
            });
    TableCatalog catalog = tables.catalog();
    view.complete(
        catalog.study().series().values().stream()
            .collect(Collectors.toMap(Series::name, catalog::watermark)));
  }

  /** One runs at a time, as the resolver needs. */
  @Override
  public Optional<Result> explore(ScenarioSpec scenario, int period) {
    Job job = Jobs.adHocScenario(jobs, scenario);
    return Optional.of(job.run(job.gather(period, tables)));
  }

  private void publish(Result result, Inputs inputs) {
    ResultEncoder.encode(
            result, inputs, REVISION, inputs.isFinal() ? Trigger.CLOSED : Trigger.QUIET)
        .forEach((to, message) -> deliver(requireNonNull(to.topic()), to.key(), message));
    Instant now = Instant.now();
    for (DetectedAlert alert : result.alerts()) {
      boolean live = now.toEpochMilli() < alert.liveUntil();
      deliver(
          Topic.ALERTS,
          alert.id(),
          Wire.encode(ResultEncoder.alert(alert, "raised", REVISION, live, now)));
    }
  }

  private void deliver(Topic topic, String key, byte[] message) {
    view.accept(new TopicReader.Delivery(topic, 0, 0, 0, key, message), refit -> {});
  }
}
