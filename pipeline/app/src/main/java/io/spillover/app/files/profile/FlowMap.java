package io.spillover.app.files.profile;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** A YAML map on one line, with its keys in the order in which they were first put. */
public final class FlowMap {
  private static final Pattern BARE = Pattern.compile("-?[\\p{L}\\p{N}_./][\\p{L}\\p{N}_./-]*");

  private final Map<String, String> written = new LinkedHashMap<>();

  public FlowMap put(String key, String text) {
    written.put(key, scalar(text));
    return this;
  }

  /** One text is written by itself, several as a list, and none not at all. */
  public FlowMap put(String key, Collection<String> texts) {
    if (texts.size() == 1) {
      return put(key, texts.iterator().next());
    }
    return texts.isEmpty() ? this : putList(key, texts);
  }

  /** An empty map is not written. */
  public FlowMap put(String key, FlowMap map) {
    if (!map.written.isEmpty()) {
      written.put(key, map.toString());
    }
    return this;
  }

  public FlowMap putList(String key, Collection<String> texts) {
    written.put(key, texts.stream().map(FlowMap::scalar).collect(joining(", ", "[", "]")));
    return this;
  }

  public boolean has(String key) {
    return written.containsKey(key);
  }

  public FlowMap putAll(FlowMap other) {
    written.putAll(other.written);
    return this;
  }

  /** A copy that has other entries in the place of one. */
  public FlowMap replacing(String key, FlowMap others) {
    FlowMap copy = new FlowMap();
    written.forEach(
        (name, value) ->
            copy.written.putAll(name.equals(key) ? others.written : Map.of(name, value)));
    return copy;
  }

  @Override
  public String toString() {
    return written.entrySet().stream()
        .map(entry -> scalar(entry.getKey()) + ": " + entry.getValue())
        .collect(joining(", ", "{", "}"));
  }

  private static String scalar(String text) {
    if (BARE.matcher(text).matches()) {
      return text;
    }
    if (text.codePoints().noneMatch(FlowMap::needsEscape)) {
      return "'" + text.replace("'", "''") + "'";
    }
    return text.codePoints()
        .mapToObj(
            c ->
                needsEscape(c) || c == '"' || c == '\\'
                    ? "\\u%04x".formatted(c)
                    : Character.toString(c))
        .collect(joining("", "\"", "\""));
  }

  /** What YAML takes for a line break, or does not allow in a file. */
  public static boolean needsEscape(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.SURROGATE
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR
        || codePoint == 0xfffe
        || codePoint == 0xffff;
  }
}
