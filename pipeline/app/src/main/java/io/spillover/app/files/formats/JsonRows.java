package io.spillover.app.files.formats;

import com.fasterxml.jackson.core.JsonParser;
import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.json.JsonFields;
import io.spillover.app.files.json.JsonRecords;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines or a JSON list as rows. Records need not have the same fields, so a first pass finds
 * the columns. They are sorted by name, since the order of an object's fields means nothing.
 */
final class JsonRows implements RawRows {
  static final TableFormat FORMAT =
      new TableFormat(
          "JSON", List.of("json", "jsonl", "ndjson"), JsonRows::recognises, JsonRows::findRecords);

  private static final Pattern START = Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*[{\\[\\]])");

  /** Past so many, a nested field is a column only if the study names it: keys may be data. */
  private static final int NESTED_COLUMNS = 1000;

  private final String name;
  private final FileFormat format;
  private final DecodedText text;
  private final JsonParser parser;
  private final JsonRecords records;
  private final List<String> columns;
  private boolean started;

  /** What the records hold under a name. A later constant outweighs an earlier one. */
  private enum Content {
    NULL,
    CONTAINER,
    VALUE
  }

  private JsonRows(TableSource source, String path, List<String> columns) throws IOException {
    name = nameOf(source, path);
    format = source.finder().format();
    text = decode(source);
    parser = JsonFields.PARSERS.createParser(text);
    records = new JsonRecords(parser, path);
    this.columns = columns;
  }

  @Override
  public Rows.@Nullable Row next() {
    if (!started) {
      started = true;
      return new Rows.Row(0, columns);
    }
    for (Map<String, String> fields = nextFields(); fields != null; fields = nextFields()) {
      List<String> cells = new ArrayList<>(columns.size());
      for (String column : columns) {
        cells.add(fields.getOrDefault(column, ""));
      }
      if (!RawRows.isEmpty(cells)) {
        return new Rows.Row(records.number(), cells);
      }
    }
    return null;
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public @Nullable Charset codePage() {
    return text.codePage();
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(parser);
  }

  private static boolean recognises(TableSource source) throws IOException {
    try (Reader text = decode(source)) {
      char[] start = new char[1024];
      return START.matcher(new String(start, 0, IOUtils.read(text, start))).lookingAt();
    }
  }

  /** The top level, unless it is one document whose records are in a list inside it. */
  private static TableFinder.Table findRecords(TableSource source) throws IOException {
    TableFinder finder = source.finder();
    String given = finder.format().records();
    if (given != null) {
      return table(source, given);
    }
    List<String> lists;
    try (JsonRows rows = new JsonRows(source, "", List.of())) {
      lists = rows.innerLists();
    }
    return lists.isEmpty() || isOneRecord(source)
        ? table(source, "")
        : finder.choose("records", source.name(), lists, lists, path -> table(source, path));
  }

  private static boolean isOneRecord(TableSource source) throws IOException {
    try (JsonRows rows = new JsonRows(source, "", List.of())) {
      Map<String, String> fields = rows.nextFields();
      return fields != null
          && rows.parser.getParsingContext().inRoot()
          && Header.containsAll(List.copyOf(fields.keySet()), source.finder().wanted());
    }
  }

  private static TableFinder.Table table(TableSource source, String path) throws IOException {
    try (JsonRows rows = new JsonRows(source, path, List.of())) {
      List<String> columns =
          rows.findColumns(
              source.finder().wanted().stream()
                  .map(Header::normalized)
                  .collect(Collectors.toSet()));
      return new TableFinder.Table(rows.name, () -> new JsonRows(source, path, columns));
    }
  }

  private List<String> findColumns(Set<String> wanted) {
    Map<String, Content> found = new HashMap<>();
    long characters = 0;
    for (Map<String, String> fields = nextFields(); fields != null; fields = nextFields()) {
      for (Map.Entry<String, String> field : fields.entrySet()) {
        String key = field.getKey();
        Content known = found.get(key);
        if (known == null
            && found.size() >= NESTED_COLUMNS
            && key.contains(".")
            && !wanted.contains(Header.normalized(key))) {
          continue;
        }
        characters += known == null ? key.length() : 0;
        Content content = contentOf(field.getValue());
        if (known == null || content.compareTo(known) > 0) {
          found.put(key, content);
        }
      }
      if (found.size() > TableLimits.MAX_COLUMNS || characters > TableLimits.MAX_ROW_CHARACTERS) {
        throw TableLimits.tooWide(name + ":" + records.number());
      }
    }
    return found.keySet().stream()
        .filter(key -> found.get(key) != Content.CONTAINER)
        .sorted()
        .toList();
  }

  private static Content contentOf(String cell) {
    return cell.isEmpty()
        ? Content.NULL
        : JsonFields.isContainer(cell) ? Content.CONTAINER : Content.VALUE;
  }

  private List<String> innerLists() {
    try {
      return JsonRecords.innerLists(parser);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private @Nullable Map<String, String> nextFields() {
    try {
      return records.next() ? JsonFields.flatten(parser, format) : null;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private UserError unreadable(IOException cause) {
    return new UserError(
        "%s:%s: cannot be read as JSON (%s); give a whole file with one object on each line, or with a list of objects"
            .formatted(name, parser.currentLocation().getLineNr(), JsonFields.problem(cause)),
        cause);
  }

  private static String nameOf(TableSource source, String path) {
    return path.isEmpty() ? source.name() : source.name() + "!" + path;
  }

  private static DecodedText decode(TableSource source) throws IOException {
    return new DecodedText(source.open(), source.finder().format().encoding());
  }
}
