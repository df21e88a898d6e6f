package io.spillover.study.reader;

import io.spillover.study.Digest;
import io.spillover.study.Words;
import io.spillover.study.series.SourceTopic;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the keys of a series that name a topic of the user's own. */
final class SourceTopicReader {
  static final List<String> KEYS = List.of("topic", "format", "schema");

  /** These change no record that a message has given, so they may be edited freely. */
  private static final Set<String> NOT_OF_THE_MAPPING =
      Set.of("absent", "carry", "gaps", "idle", "file", "schema");

  private static final Pattern TOPIC_NAME = Pattern.compile("[A-Za-z0-9._-]{1,249}");

  private SourceTopicReader() {}

  static @Nullable SourceTopic read(Section section) {
    Setting topic = section.find("topic").orElse(null);
    if (topic == null) {
      section.forbid(
          List.of("format", "schema"),
          "it says how a topic's messages are written; add 'topic', or remove this key");
      return null;
    }
    if (!TOPIC_NAME.matcher(topic.text()).matches()) {
      throw topic.error(
          Words.quote(topic.text())
              + " is not the name of one topic; use letters, digits, '.', '_' and '-'");
    }
    SourceTopic.Format format =
        section.get("format").choice(EnumSet.allOf(SourceTopic.Format.class));
    if (format == SourceTopic.Format.JSON) {
      section.forbid("schema", "JSON needs no schema; remove this key, or write 'format: avro'");
    }
    section.forbid(
        List.of("links", "wide"),
        "it needs a whole file, and a topic gives one message at a time; remove this key or"
            + " 'topic'");
    if (section.find("through").isEmpty()) {
      section.forbid("start", "a topic cannot show how long an open spell holds; add 'through'");
    }
    if (section
        .find("id")
        .filter(id -> !id.isList() && id.text().equals(SourceTopic.KEY))
        .isPresent()) {
      section.forbid(
          "version",
          "with 'id: $key' a key's last message counts, and a tombstone has no version; remove this"
              + " key, or take the id from a field");
    }
    return new SourceTopic(
        topic.text(),
        format,
        section.items("schema").stream().map(FileFormatReader::path).toList(),
        Digest.of(
            section.all().entrySet().stream()
                .filter(key -> !NOT_OF_THE_MAPPING.contains(key.getKey()))
                .map(key -> key.getKey() + key.getValue().canonical())
                .sorted()
                .toList()));
  }
}
