package io.spillover.app.files.draft;

import io.spillover.app.files.profile.FlowMap;
import java.nio.file.Path;
import java.util.List;

/**
 * A topic that a study is drafted from. The draft is made and checked on a file that holds a sample
 * of it, and then names the topic in that file's place.
 *
 * @param format the value of the series' key {@code format}
 * @param keyed whether a message's Kafka key is its id
 */
public record TopicFeed(
    String topic, String format, List<Path> schemas, boolean keyed, Path sample) {
  boolean feeds(DraftSeries series) {
    return series.match().reading().table().files().contains(sample);
  }

  /** The keys of a series of the sample, as those of a series of the topic. */
  FlowMap keys(FlowMap ofSample, DraftPlan plan) {
    FlowMap source = new FlowMap().put("topic", topic).put("format", format);
    source.put("schema", schemas.stream().map(plan::path).toList());
    FlowMap keys = ofSample.replacing("file", source);
    return keyed ? keys.replacing("version", new FlowMap()).put("id", "$key") : keys;
  }

  /** A text that names the topic where it named the sample's file. */
  String named(String text) {
    String name = "the sample of " + topic;
    return text.replace(sample.toString(), name)
        .replace(String.valueOf(sample.getFileName()), name);
  }
}
