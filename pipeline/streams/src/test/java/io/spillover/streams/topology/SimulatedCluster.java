package io.spillover.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.spillover.schemas.Probe;
import io.spillover.schemas.Progress;
import io.spillover.schemas.Wire;
import io.spillover.streams.BatchReference;
import io.spillover.streams.Failures;
import io.spillover.streams.InternalNames;
import io.spillover.streams.Markers;
import io.spillover.streams.ResultLines;
import io.spillover.streams.SentMessage;
import io.spillover.streams.Topic;
import io.spillover.streams.admin.Manifest;
import io.spillover.streams.client.TopicReader;
import io.spillover.streams.codec.Destination;
import io.spillover.streams.codec.InputMessages;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.streams.compute.Budget;
import io.spillover.streams.compute.BudgetEnforcer;
import io.spillover.streams.compute.FitExecutor;
import io.spillover.streams.metrics.PipelineMetrics;
import io.spillover.streams.stage.InstanceContext;
import io.spillover.streams.stage.Stage;
import io.spillover.streams.stage.StageContext;
import io.spillover.streams.stage.StageProcessor;
import io.spillover.streams.wire.Formats;
import io.spillover.study.job.Job;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.StringReader;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The real stages over several partitions, with queues for topics, maps for stores and a clock that
 * the test moves. A seed decides which partition goes next and which loses its heap.
 */
final class SimulatedCluster implements AutoCloseable {
  private static final int STAGES = 4;

  private final int partitions;
  private final Random random;
  private final List<Task> tasks = new ArrayList<>();
  private final List<TopicReader.Delivery> output = new ArrayList<>();
  private final List<SentMessage> input = new ArrayList<>();
  private final Set<Integer> stalled = new HashSet<>();
  private final FitExecutor executor = new FitExecutor(2);
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Formats formats;
  private MeterRegistry registry;
  private List<StageProcessor.Supplier> suppliers;
  private Manifest manifest;
  private Study study;
  private long now = Instant.parse("2020-06-15T00:00:00Z").toEpochMilli();
  private long token;
  private double restartRate;

  SimulatedCluster(Study study, int partitions, long seed) {
    this(study, partitions, seed, Formats.DEFAULT);
  }

  SimulatedCluster(Study study, int partitions, long seed, Formats formats) {
    this.formats = formats;
    this.partitions = partitions;
    random = new Random(seed);
    manifest = Manifest.initial(partitions, partitions);
    IntStream.range(0, STAGES * partitions)
        .forEach(i -> tasks.add(new Task(i / partitions, i % partitions)));
    restart(study);
  }

  static Study read(String yaml) {
    return StudyReader.read(new StringReader(yaml), Path.of("study.yaml"));
  }

  void restart(Study edited) {
    study = edited;
    registry = new SimpleMeterRegistry();
    List<Job> jobs = Jobs.of(study);
    InstanceContext instance =
        new InstanceContext(
            study,
            jobs,
            executor,
            new BudgetEnforcer(Budget.NONE, part -> {}),
            formats,
            Map.of(),
            new PipelineMetrics(study, jobs, formats, registry),
            warnings::add);
    suppliers = PipelineTopology.stages(manifest, instance);
    tasks.forEach(Task::open);
  }

  void restartTasksAtRate(double perStep) {
    restartRate = perStep;
  }

  /** Keeps an input partition from being read, or lets it go on. */
  void stall(int partition, boolean stall) {
    if (stall) {
      stalled.add(partition);
    } else {
      stalled.remove(partition);
    }
  }

  void send(int partition, byte[] value, long sentAt) {
    input.add(new SentMessage(value, sentAt, partition));
    tasks.get(partition).append(new Record<>(null, value, sentAt));
  }

  void send(int partition, byte[] value, String header, byte[] headerValue) {
    tasks
        .get(partition)
        .append(new Record<>(null, value, now, new RecordHeaders().add(header, headerValue)));
  }

  void send(SpecificRecord message) {
    send(0, Wire.encode(message), now);
  }

  long now() {
    return now;
  }

  /** As {@code --rebuild}: only the input, and the record of what was published, are left. */
  void rebuild() {
    Manifest old = manifest;
    manifest =
        new Manifest(
            old.format(),
            "",
            now,
            0,
            0,
            partitions,
            partitions,
            Map.of(),
            Set.of(),
            Set.of(),
            "",
            Map.of(),
            List.of(),
            Map.of(),
            "");
    for (Task task : tasks) {
      task.close();
      task.stores.keySet().retainAll(Set.of(InternalNames.PUBLISHED));
    }
    for (Task task : tasks) {
      task.inbox.clear();
      task.offset = 0;
      if (task.stage == 0) {
        task.inbox.addAll(task.log);
        task.append(
            new Record<>(
                null, Wire.encode(InputMessages.watermark(Markers.REBUILT, now, true)), now));
      }
    }
    restart(study);
  }

  /** Loses or doubles the next record that one of a stage's partitions has yet to read. */
  boolean tamper(int stage, boolean doubled) {
    Optional<Task> waiting =
        tasks.stream().filter(task -> task.stage == stage && !task.inbox.isEmpty()).findFirst();
    waiting.ifPresent(
        task -> {
          if (doubled) {
            task.inbox.addFirst(task.inbox.element());
          } else {
            task.inbox.remove();
          }
        });
    return waiting.isPresent();
  }

  /** Takes some random steps. */
  void step(int steps) {
    for (int step = 0; step < steps; step++) {
      Task task = tasks.get(random.nextInt(tasks.size()));
      now += random.nextInt(20);
      if (random.nextDouble() < restartRate) {
        task.open();
      } else if (random.nextInt(4) == 0) {
        task.tick();
      } else {
        IntStream.range(0, random.nextInt(8)).forEach(unused -> task.read());
      }
    }
  }

  /** Moves the clock in small steps, with no probe to hurry anything. */
  void pass(Duration time) {
    for (long end = now + time.toMillis(); now < end; now += Math.max(20, time.toMillis() / 50)) {
      for (Task task : tasks) {
        while (task.read()) {}
        task.tick();
      }
      Failures.pause(Duration.ofMillis(1));
    }
  }

  /** Runs until the status topic says that all input is dealt with. */
  void settle() {
    probe();
    probe();
  }

  /** Runs until one probe has been answered. */
  void probe() {
    token++;
    int from = output.size();
    IntStream.range(0, partitions)
        .forEach(partition -> send(partition, Wire.encode(new Probe(token)), now));
    while (decode(output.subList(from, output.size()), Topic.STATUS, Progress.class).stream()
            .filter(progress -> progress.getSettled() >= token)
            .map(Progress::getPartition)
            .distinct()
            .count()
        < partitions) {
      step(200);
      Failures.pause(Duration.ofMillis(1));
    }
  }

  /** Every message of a topic so far, tombstones aside. */
  <T> List<T> messages(Topic topic, Class<T> type) {
    return decode(output, topic, type);
  }

  List<TopicReader.Delivery> output() {
    return output;
  }

  List<String> warnings() {
    return warnings;
  }

  /** How many entries a store holds, over all partitions. */
  long stored(String store) {
    return tasks.stream()
        .filter(task -> task.stores.containsKey(store))
        .mapToLong(task -> task.stores.get(store).approximateNumEntries())
        .sum();
  }

  Study study() {
    return study;
  }

  MeterRegistry registry() {
    return registry;
  }

  /** The current results whose lines start so, without that start. */
  List<String> results(String start) {
    return ResultLines.ofPublished(output).stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.substring(start.length()))
        .toList();
  }

  /** Expects the current results to be those that a batch gives for a study and all input. */
  void assertEqualsBatch(Study batchStudy) {
    assertThat(results("")).isEqualTo(ResultLines.of(BatchReference.results(batchStudy, input)));
  }

  @Override
  public void close() {
    executor.close();
  }

  private static <T> List<T> decode(
      List<TopicReader.Delivery> deliveries, Topic topic, Class<T> type) {
    return deliveries.stream()
        .filter(delivery -> delivery.topic() == topic && delivery.value() != null)
        .map(delivery -> type.cast(ResultDecoder.message(delivery.value())))
        .toList();
  }

  private static <T> T fake(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private static KeyValueStore<?, ?> store() {
    NavigableMap<Bytes, byte[]> entries = new TreeMap<>();
    return fake(
        KeyValueStore.class,
        (store, method, arguments) ->
            switch (method.getName()) {
              case "get" -> entries.get((Bytes) arguments[0]);
              case "put" ->
                  entries.compute((Bytes) arguments[0], (key, old) -> (byte[]) arguments[1]);
              case "approximateNumEntries" -> (long) entries.size();
              case "range" ->
                  iterator(
                      entries
                          .subMap((Bytes) arguments[0], true, (Bytes) arguments[1], true)
                          .entrySet()
                          .stream());
              case "prefixScan" -> {
                byte[] prefix = (byte[]) arguments[0];
                yield iterator(
                    entries.tailMap(Bytes.wrap(prefix)).entrySet().stream()
                        .takeWhile(
                            entry ->
                                Arrays.equals(
                                    prefix, Arrays.copyOf(entry.getKey().get(), prefix.length))));
              }
              default -> throw new UnsupportedOperationException(method.getName());
            });
  }

  private static KeyValueIterator<?, ?> iterator(Stream<Map.Entry<Bytes, byte[]>> entries) {
    Iterator<KeyValue<Bytes, byte[]>> found =
        entries.map(entry -> KeyValue.pair(entry.getKey(), entry.getValue())).toList().iterator();
    return fake(
        KeyValueIterator.class,
        (iterator, call, values) ->
            call.getName().equals("close") ? null : call.invoke(found, values));
  }

  private final class Task {
    private final int stage;
    private final int partition;
    private final Deque<Record<Destination, byte[]>> inbox = new ArrayDeque<>();
    private final List<Record<Destination, byte[]>> log = new ArrayList<>();
    private final Map<String, KeyValueStore<?, ?>> stores = new HashMap<>();
    private final List<Punctuator> punctuators = new ArrayList<>();
    private StageContext context;
    private Stage processor;
    private long offset;

    Task(int stage, int partition) {
      this.stage = stage;
      this.partition = partition;
    }

    void append(Record<Destination, byte[]> record) {
      inbox.add(record);
      if (stage == 0) {
        log.add(record);
      }
    }

    void close() {
      if (processor != null) {
        context.flush();
        processor.close();
        processor = null;
      }
    }

    @SuppressWarnings("unchecked")
    void open() {
      close();
      punctuators.clear();
      context =
          new StageContext(
              fake(
                  ProcessorContext.class,
                  (self, method, arguments) ->
                      switch (method.getName()) {
                        case "getStateStore" ->
                            stores.computeIfAbsent((String) arguments[0], name -> store());
                        case "taskId" -> new TaskId(stage, partition);
                        case "currentSystemTimeMs" -> now;
                        case "commit" -> null;
                        case "schedule" -> {
                          punctuators.add((Punctuator) arguments[2]);
                          yield (Cancellable) () -> punctuators.remove(arguments[2]);
                        }
                        case "forward" -> {
                          forward((Record<Destination, byte[]>) arguments[0]);
                          yield null;
                        }
                        default -> throw new UnsupportedOperationException(method.getName());
                      }),
              suppliers.get(stage));
      processor = suppliers.get(stage).open().apply(context);
    }

    boolean read() {
      if (inbox.isEmpty() || (stage == 0 && stalled.contains(partition))) {
        return false;
      }
      context.deliver(processor, inbox.remove(), offset++);
      return true;
    }

    void tick() {
      List.copyOf(punctuators).forEach(punctuator -> punctuator.punctuate(now));
      // As at a commit.
      context.flush();
    }

    private void forward(Record<Destination, byte[]> record) {
      Destination destination = record.key();
      int target = Math.floorMod(destination.partitionHash(), partitions);
      if (destination.topic() == null || destination.topic() == Topic.INPUT) {
        tasks
            .get((destination.topic() == null ? (stage + 1) * partitions : 0) + target)
            .append(record);
      } else {
        output.add(
            new TopicReader.Delivery(
                destination.topic(),
                target,
                output.size(),
                now,
                destination.key(),
                record.value()));
      }
    }
  }
}
