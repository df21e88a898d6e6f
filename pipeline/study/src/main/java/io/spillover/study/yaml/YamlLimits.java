package io.spillover.study.yaml;

import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;

/** Bounds the depth and the size that a YAML document has once its aliases are written out. */
final class YamlLimits {
  private static final int MAX_DEPTH = 50;
  private static final long MAX_CHARACTERS = 10_000_000;

  /** What a value counts for beside its text, so that empty ones are bounded too. */
  private static final int PER_VALUE = 4;

  private final Path file;
  private final Deque<Extent> open = new ArrayDeque<>();
  private final Map<Anchor, Extent> anchored = new HashMap<>();

  /** The size of a value with all that it holds. */
  private static final class Extent {
    private int depth;
    private long characters = PER_VALUE;
  }

  YamlLimits(Path file) {
    this.file = file;
  }

  /** Takes the parser's next event. */
  void check(Event event) {
    if (event instanceof AliasEvent alias) {
      // The composer reports an alias that names nothing.
      Extent named = anchored.getOrDefault(alias.getAlias(), new Extent());
      if (open.contains(named)) {
        throw error(
            event,
            "the alias %s is inside what it names; write the value out"
                .formatted(Words.quote("*" + alias.getAlias().getValue())));
      }
      add(named, event);
    } else if (event instanceof ScalarEvent scalar) {
      Extent text = start(scalar);
      text.characters += scalar.getValue().length();
      add(text, event);
    } else if (event instanceof CollectionStartEvent collection) {
      open.push(start(collection));
      checkDepth(open.size(), event);
    } else if (event instanceof CollectionEndEvent) {
      Extent closed = open.pop();
      closed.depth++;
      add(closed, event);
    }
  }

  private Extent start(NodeEvent event) {
    Extent extent = new Extent();
    event.getAnchor().ifPresent(anchor -> anchored.put(anchor, extent));
    return extent;
  }

  private void add(Extent value, Event event) {
    checkDepth(open.size() + value.depth, event);
    Extent parent = open.peek();
    if (parent != null) {
      parent.depth = Math.max(parent.depth, value.depth);
      parent.characters += value.characters;
      if (parent.characters > MAX_CHARACTERS) {
        throw error(
            event,
            "with its aliases written out, the study has more than %s; use fewer aliases"
                .formatted(Words.count(MAX_CHARACTERS, "character")));
      }
    }
  }

  private void checkDepth(int depth, Event event) {
    if (depth > MAX_DEPTH) {
      throw error(
          event,
          "lists and maps nest deeper than %s levels; close every bracket, and check the indentation"
              .formatted(MAX_DEPTH));
    }
  }

  private UserError error(Event event, String problem) {
    int line = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    return new UserError(file + ":" + line + ": " + problem);
  }
}
