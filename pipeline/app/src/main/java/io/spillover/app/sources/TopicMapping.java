package io.spillover.app.sources;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.TextInput;
import io.spillover.app.files.formats.AvroFields;
import io.spillover.app.files.formats.Header;
import io.spillover.app.files.series.MessageRows;
import io.spillover.schemas.SourceMessage;
import io.spillover.streams.Topic;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.RegistryOutage;
import io.spillover.study.Digest;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.series.Places;
import io.spillover.study.series.Recoding;
import io.spillover.study.series.Series;
import io.spillover.study.series.SourceTopic;
import io.spillover.study.spec.Study;
import io.spillover.study.table.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Maps the messages of one series' own topic to its records, by the same keys as a file's rows. */
public final class TopicMapping implements Mapping {
  /** A field that none of so many JSON messages has is probably misnamed. */
  private static final int PATIENCE = 50;

  private static final int MOST_SCHEMAS = 1000;

  private final Series series;
  private final SourceTopic topic;
  private final Terminal terminal;
  private final MessageFields decoder;
  private final MessageRows rows;
  private final String digest;
  private final boolean keyed;
  private final IdentityHashMap<Schema, List<String>> namesBySchema = new IdentityHashMap<>();
  private final Set<String> unseen = new LinkedHashSet<>();
  private Set<String> lastFields = Set.of();
  private long messages;

  /** It refuses a series whose schema files lack a field that it reads. */
  public TopicMapping(Study study, Series series, Formats formats, Terminal terminal) {
    this.series = series;
    this.terminal = terminal;
    topic = requireNonNull(series.topic());
    String place = series.columns().place() + ": series." + series.name();
    if (topic.name().equals(Topic.INPUT.in(study))) {
      throw new UserError(
          place
              + ".topic: that is the study's own input, which is read anyway; remove 'topic' and"
              + " 'format'");
    }
    decoder = new MessageFields(topic, series.columns().layout().format(), formats, place);
    rows = new MessageRows(study, series, topic.name(), terminal);
    keyed = SourceTopic.KEY.equals(series.columns().id());
    unseen.addAll(rows.fields());
    // These are often written only where they apply.
    Stream.of(SourceTopic.KEY, series.columns().deleted(), series.columns().version())
        .forEach(unseen::remove);
    digest = digest(study, series);
    for (Schema schema : decoder.schemas()) {
      try {
        names(schema);
      } catch (Rejection e) {
        throw new UserError(place + ": " + e.reason(), e);
      }
    }
  }

  /** By name, the mappings of the series that read a topic. */
  public static Map<String, Mapping> allOf(Study study, Formats formats, Terminal terminal) {
    Map<String, Mapping> mappings = new TreeMap<>();
    study.series().values().stream()
        .filter(series -> series.topic() != null)
        .forEach(
            series ->
                mappings.put(series.name(), new TopicMapping(study, series, formats, terminal)));
    return mappings;
  }

  @Override
  public String digest() {
    return digest;
  }

  @Override
  public synchronized Mapped read(SourceMessage message) throws Rejection, RegistryOutage {
    MessageFields.Fields fields = decoder.read(message);
    boolean tombstone = message.getValue() == null || (keyed && fields.cells().isEmpty());
    if (tombstone || fields.isDeletion()) {
      List<String> cells =
          rows.fields().stream()
              .map(
                  name ->
                      name.equals(SourceTopic.KEY)
                          ? MessageFields.key(message)
                          : fields
                              .cells()
                              .getOrDefault(name.replaceFirst("^after\\.", "before."), ""))
              .toList();
      return new Mapped(Outcome.USED, rows.withdrawals(cells, message.getOffset()), null);
    }
    // A topic that was deleted and made again has other messages at the same offsets.
    String origin =
        message.getPartition() + "/" + message.getOffset() + "@" + message.getTimestamp();
    MessageRows.Read read =
        rows.read(
            cells(message, fields),
            message.getOffset(),
            origin,
            keyed || fields.cells().containsKey("op"));
    return new Mapped(
        read.filtered() ? Outcome.FILTERED : read.outside() ? Outcome.OUTSIDE : Outcome.USED,
        read.records(),
        read.time());
  }

  /** Names the mapped fields that no JSON message so far has had, if there are any. */
  synchronized Optional<String> describeUnseen() {
    return topic.format() != SourceTopic.Format.JSON || messages == 0 || unseen.isEmpty()
        ? Optional.empty()
        : Optional.of(
            unseen.stream()
                .map(
                    name ->
                        "none of %s of %s has the field %s, which series '%s' reads as missing; %s"
                            .formatted(
                                Words.count(messages, "message"),
                                topic.name(),
                                Words.quote(name),
                                series.name(),
                                Words.suggest(name, new TreeSet<>(lastFields))))
                .collect(joining("\n  ")));
  }

  private List<String> cells(SourceMessage message, MessageFields.Fields fields) throws Rejection {
    Schema schema = fields.schema();
    List<String> cells = new ArrayList<>();
    for (String name : schema == null ? rows.fields() : names(schema)) {
      String cell =
          name.equals(SourceTopic.KEY) ? MessageFields.key(message) : fields.cells().get(name);
      if (cell == null && schema == null) {
        cell = absent(name, fields.cells());
      }
      if (cell != null) {
        unseen.remove(name);
      }
      cells.add(cell == null ? "" : cell);
    }
    lastFields = fields.cells().keySet();
    if (++messages == PATIENCE) {
      describeUnseen().ifPresent(terminal::warn);
    }
    return cells;
  }

  /**
   * JSON often leaves out what is null, so an absent field is an empty cell, as in a file. One that
   * is a slip away from a field that is there is a mistake, and would quietly count as missing.
   */
  private @Nullable String absent(String name, Map<String, String> cells) throws Rejection {
    for (Map.Entry<String, String> field : cells.entrySet()) {
      if (field.getKey().equalsIgnoreCase(name)) {
        return field.getValue();
      }
    }
    for (String other : new TreeSet<>(cells.keySet())) {
      if (!rows.fields().contains(other) && Words.isSlip(name, other)) {
        throw new Rejection(
            Rejection.Code.UNREADABLE,
            "the message has no field %s; did you mean %s? If not, write the field as null"
                .formatted(Words.quote(name), Words.quote(other)));
      }
    }
    return null;
  }

  /** The schema's own names of the fields that the series reads. */
  private List<String> names(Schema schema) throws Rejection {
    List<String> names = namesBySchema.get(schema);
    if (names == null) {
      List<String> known = AvroFields.names(schema);
      names = new ArrayList<>();
      for (String name : rows.fields()) {
        try {
          names.add(name.equals(SourceTopic.KEY) ? name : known.get(Header.find(known, name, "")));
        } catch (UserError e) {
          throw new Rejection(
              Rejection.Code.UNREADABLE,
              "the schema %s has no field %s; %s"
                  .formatted(
                      Words.quote(schema.getName()),
                      Words.quote(name),
                      Words.suggest(name, known)));
        }
      }
      if (namesBySchema.size() > MOST_SCHEMAS) {
        namesBySchema.clear();
      }
      namesBySchema.put(schema, names);
    }
    return names;
  }

  private static String digest(Study study, Series series) {
    Digest digest = new Digest().add(requireNonNull(series.topic()).mapping());
    Places places = study.places();
    if (series.columns().layout().points() != null && places != null) {
      digest.add(places.digest());
    }
    Recoding recoding = series.columns().layout().recoding();
    if (recoding != null) {
      digest.add(
          new TreeMap<>(recoding.ids())
              + " "
              + recoding.countries()
              + recoding.loose()
              + recoding.unmatched());
      Recoding.Lookup lookup = recoding.lookup();
      if (lookup != null) {
        try {
          digest
              .add(Files.readAllBytes(lookup.file()))
              .add(
                  Arrays.asList(lookup.from(), lookup.to(), lookup.start(), lookup.end())
                      .toString());
        } catch (IOException e) {
          throw TextInput.unreadable(recoding.place(), lookup.file(), e);
        }
      }
    }
    return digest.hex();
  }
}
