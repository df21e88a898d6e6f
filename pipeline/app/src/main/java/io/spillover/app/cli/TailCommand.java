package io.spillover.app.cli;

import io.spillover.app.cli.options.ClusterOptions;
import io.spillover.app.cli.options.StudyFile;
import io.spillover.app.console.Terminal;
import io.spillover.app.service.DeliveryJson;
import io.spillover.streams.Topic;
import io.spillover.streams.client.TopicReader;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "tail", description = "Print a topic's committed messages as JSON lines.")
public final class TailCommand extends BaseCommand {
  @Mixin private StudyFile studyFile;

  @Parameters(
      index = "1",
      paramLabel = "TOPIC",
      description = "Such as refits, impacts, tables, lags, rejects or input.")
  private String topicName;

  @Option(
      names = {"-f", "--follow"},
      description = "Go on printing messages as they arrive.")
  private boolean follow;

  @Option(names = "--new", description = "Follow, and skip the messages that are there already.")
  private boolean onlyNew;

  @Mixin private ClusterOptions cluster;

  @Override
  boolean runsUntilStopped() {
    return follow || onlyNew;
  }

  @Override
  int run(Terminal terminal) {
    Study study = studyFile.read();
    Consumer<TopicReader.Delivery> printer =
        delivery -> {
          terminal.print(DeliveryJson.line(delivery));
          if (terminal.isClosed()) {
            throw new CancellationException();
          }
        };
    try (TopicReader reader =
        new TopicReader(study, cluster.connection(), List.of(topic(study)), null)) {
      if (onlyNew) {
        reader.skipToEnd();
      }
      reader.catchUp(printer);
      while (runsUntilStopped()) {
        reader.poll(printer);
      }
      return SUCCESS;
    }
  }

  private Topic topic(Study study) {
    return Topic.all().stream()
        .filter(topic -> topicName.equals(topic.suffix()) || topicName.equals(topic.in(study)))
        .findFirst()
        .orElseThrow(
            () ->
                new UserError(
                    "there is no topic "
                        + Words.quote(topicName)
                        + "; "
                        + Words.suggest(
                            topicName, Topic.all().stream().map(Topic::suffix).toList())));
  }
}
