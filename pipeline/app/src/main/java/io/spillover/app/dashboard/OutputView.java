package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.spillover.app.copies.BlockIndex;
import io.spillover.app.copies.ResultStore;
import io.spillover.app.copies.RevisionStore;
import io.spillover.schemas.Alert;
import io.spillover.schemas.Progress;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Revision;
import io.spillover.schemas.WarningList;
import io.spillover.streams.Directories;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.streams.client.Connection;
import io.spillover.streams.client.PublishedResults;
import io.spillover.streams.client.StatusView;
import io.spillover.streams.client.TopicFollower;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warnings;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What the output topics hold now. It is built from them alone, so every instance shows all. */
public final class OutputView implements AutoCloseable {
  /** The topics whose results have values for each unit or dyad. */
  static final List<Topic> LAYERS =
      Stream.of(ResultKind.values())
          .filter(kind -> kind.isLayer() || kind == ResultKind.EXCEEDANCES)
          .map(Topic::of)
          .toList();

  private static final Comparator<Alert> NEWEST_FIRST =
      Comparator.comparing((Alert alert) -> alert.getPeriod().toString(), Comparator.reverseOrder())
          .thenComparing(alert -> alert.getSeverity().toString())
          .thenComparing(alert -> alert.getId().toString());

  private final Path directory;
  private final ResultStore results;
  private final RevisionStore revisions;
  private final Map<String, Alert> alerts = new ConcurrentHashMap<>();
  private final Map<String, Warnings> warnings = new ConcurrentSkipListMap<>();
  private final Set<String> units = ConcurrentHashMap.newKeySet();
  private final Map<ResultStore.Name, Boolean> dyadic = new ConcurrentHashMap<>();
  private final PublishedResults published = new PublishedResults();
  private final Map<Integer, Progress> planners = new ConcurrentHashMap<>();
  private final String epoch = UUID.randomUUID().toString();
  private final AtomicLong changes = new AtomicLong();
  private volatile @Nullable Followers followers;

  /** Those of the files, once all their results are in; null for a view of topics. */
  private volatile @Nullable Map<String, Long> fileWatermarks;

  /** Two, so that fits and alerts never queue behind a history of large tables. */
  private record Followers(TopicFollower fits, TopicFollower tables) {}

  OutputView(Path directory) {
    this.directory = directory;
    results = new ResultStore(directory);
    revisions = new RevisionStore(directory);
  }

  /** {@code refits} is told of each one on the topic, old or new. */
  void follow(Study study, Connection connection, Consumer<Refit> refits) {
    emptyDirectory();
    Consumer<TopicReader.Delivery> receiver = delivery -> accept(delivery, refits);

    List<Topic> tableTopics =
        Stream.concat(
                Stream.of(ResultKind.values()).map(Topic::of),
                Stream.of(Topic.HISTORY, Topic.STATUS))
            .toList();
    TopicFollower fits =
        new TopicFollower(
            study,
            connection,
            List.of(Topic.REFITS, Topic.IMPACTS, Topic.WARNINGS, Topic.ALERTS),
            receiver);
    try {
      followers = new Followers(fits, new TopicFollower(study, connection, tableTopics, receiver));
    } catch (RuntimeException e) {
      fits.close();
      throw e;
    }
  }

  /** A crash leaves the files of the last run. */
  void emptyDirectory() {
    try {
      Directories.delete(Files.createDirectories(directory));
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Says that it has been given every result of a study's files, and will get no more. */
  void complete(Map<String, Long> watermarks) {
    fileWatermarks = watermarks;
    changes.incrementAndGet();
  }

  /** Whether it shows files, and no stream. */
  boolean isComplete() {
    return fileWatermarks != null;
  }

  /** The tables do not count: losing the map is no reason to restart a pipeline. */
  public boolean isLive() {
    Followers running = followers;
    return running == null || running.fits().isLive();
  }

  /** Whether their topics have been read to the end. */
  public boolean hasFitsAndAlerts() {
    Followers running = followers;
    return running == null ? isComplete() : running.fits().isCaughtUp();
  }

  /** The messages on its topics that were skipped as not Spillover's. */
  long foreignMessages() {
    Followers running = followers;
    return running == null
        ? 0
        : running.fits().foreignMessages() + running.tables().foreignMessages();
  }

  /** By model and period; null stands for any. */
  public Stream<Refit> refits(@Nullable String model, @Nullable String period) {
    List<String> models = model == null ? results.names(Topic.REFITS) : List.of(model);
    return results.messages(Topic.REFITS, models, period, Integer.MAX_VALUE).map(Refit.class::cast);
  }

  /** Each alert's last message, the latest period first. */
  public Stream<Alert> alerts(AlertFilter filter) {
    return alerts.values().stream()
        .filter(filter::admits)
        .sorted(NEWEST_FIRST)
        .limit(filter.limit());
  }

  @Override
  public void close() {
    Followers running = followers;
    if (running != null) {
      Failures.uninterrupted(running.fits()::close);
      Failures.uninterrupted(running.tables()::close);
      Directories.delete(directory);
    }
  }

  /** By subject, name and period. */
  Stream<Warnings> warnings() {
    return warnings.values().stream();
  }

  Stream<Alert> activeAlerts() {
    return alerts.values().stream().filter(AlertFilter::isActive);
  }

  /** Works a figure out when it is asked for, and again only once the view has changed. */
  <T> Supplier<T> cached(Supplier<T> figure) {
    record Known<T>(long changes, T value) {}
    AtomicReference<@Nullable Known<T>> last = new AtomicReference<>();
    return () -> {
      long now = changes.get();
      Known<T> known = last.get();
      if (known == null || known.changes() != now) {
        known = new Known<>(now, figure.get());
        last.set(known);
      }
      return known.value();
    };
  }

  PublishedResults published() {
    return published;
  }

  Map<String, Long> watermarks() {
    return requireNonNullElse(fileWatermarks, StatusView.leastWatermarks(planners.values()));
  }

  RevisionStore revisions() {
    return revisions;
  }

  ResultStore results() {
    return results;
  }

  /** Adds units that exist whether or not a result names them. */
  void addUnits(List<String> ids) {
    units.addAll(ids);
  }

  /** The ids that the study lists, and every one that a result has named since the start. */
  Set<String> units() {
    return Collections.unmodifiableSet(units);
  }

  boolean isDyadic(ResultStore.Name name) {
    return dyadic.getOrDefault(name, false);
  }

  Status status() {
    Followers running = followers;
    boolean loading = !hasFitsAndAlerts() || (running != null && !running.tables().isCaughtUp());
    String problem =
        running == null
            ? null
            : Optional.ofNullable(running.fits().failure()).orElse(running.tables().failure());
    return new Status(epoch + "-" + changes.get(), loading, problem);
  }

  /**
   * What the page polls.
   *
   * @param version differs after any change, and between instances
   * @param problem why the view has stopped following the topics
   */
  record Status(String version, boolean loading, @Nullable String problem) {}

  void accept(TopicReader.Delivery delivery, Consumer<Refit> refits) {
    byte[] bytes = delivery.value();
    String key = String.valueOf(delivery.key());
    SpecificRecord message = delivery.message();
    published.accept(delivery.topic(), key, message);
    if (delivery.topic() == Topic.STATUS) {
      if (!(message instanceof Progress progress) || !noteProgress(progress)) {
        return;
      }
    } else if (delivery.topic() == Topic.ALERTS) {
      alerts.compute(key, (same, old) -> message instanceof Alert alert ? alert : null);
    } else if (delivery.topic() == Topic.WARNINGS) {
      warnings.compute(
          key,
          (same, old) -> message instanceof WarningList list ? ResultDecoder.warnings(list) : null);
    } else if (delivery.topic() == Topic.HISTORY) {
      if (message instanceof Revision revision && bytes != null) {
        revisions.add(revision, bytes);
      }
    } else if (bytes == null || message == null) {
      results.remove(delivery.topic(), key);
    } else {
      BlockIndex contents = BlockIndex.NONE;
      if (LAYERS.contains(delivery.topic())) {
        ResultTable block = ResultDecoder.table(delivery.topic(), message);
        noteUnits(block);
        contents = BlockIndex.of(block);
      }
      if (!results.put(delivery.topic(), message, bytes, contents)) {
        return;
      }
    }
    changes.incrementAndGet();
    if (message instanceof Refit refit) {
      refits.accept(refit);
    }
  }

  /** Says whether a watermark has moved. */
  private boolean noteProgress(Progress progress) {
    Progress before = planners.put(progress.getPartition(), progress);
    return before == null || !before.getWatermarks().equals(progress.getWatermarks());
  }

  private void noteUnits(ResultTable block) {
    for (ResultTable.Part part : block.parts()) {
      boolean ofDyads = Layer.Row.of(part, 0, List.of()).target() != null;
      dyadic.put(new ResultStore.Name(Topic.of(block.kind()), block.name()), ofDyads);
      // Results about dyads are large, and name no unit that their tables do not.
      if (!ofDyads || block.kind() == ResultKind.TABLES) {
        part.keys().stream()
            .limit(BlockIndex.ID_COLUMNS)
            .flatMap(List::stream)
            .filter(id -> !id.isEmpty())
            .forEach(units::add);
      }
    }
  }
}
