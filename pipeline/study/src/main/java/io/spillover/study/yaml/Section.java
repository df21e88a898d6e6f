package io.spillover.study.yaml;

import io.spillover.study.Words;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;

/** A map in the study file. */
public final class Section {
  private final Setting self;
  private final Map<String, Setting> settings = new LinkedHashMap<>();

  Section(Setting self) {
    this.self = self;
    if (self.node() instanceof ScalarNode scalar && scalar.getValue().isEmpty()) {
      return;
    }
    if (!(self.node() instanceof MappingNode map)) {
      throw self.error("expected keys with values, as in 'key: value'");
    }
    for (NodeTuple entry : map.getValue()) {
      int line = Setting.lineOf(entry.getKeyNode());
      String key = new Setting(self.file(), self.path(), line, entry.getKeyNode()).text();
      String path = self.path().isEmpty() ? key : self.path() + "." + key;
      Setting setting = new Setting(self.file(), path, line, entry.getValueNode());
      Setting earlier = settings.put(key, setting);
      if (earlier != null) {
        throw setting.error(
            "this key is also on line " + earlier.line() + "; remove or rename one");
      }
    }
  }

  public Setting self() {
    return self;
  }

  /** In the file's order. */
  public Map<String, Setting> all() {
    return settings;
  }

  public Optional<Setting> find(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  public Setting get(String key) {
    return find(key).orElseThrow(() -> self.error("the key '" + key + "' is missing; add it"));
  }

  public @Nullable String textOrNull(String key) {
    return find(key).map(Setting::text).orElse(null);
  }

  public boolean flag(String key, boolean absent) {
    return find(key).map(Setting::flag).orElse(absent);
  }

  public int integer(String key, int least, int most, int absent) {
    return find(key).map(setting -> (int) setting.integer(least, most)).orElse(absent);
  }

  public double number(String key, double least, double most, double absent) {
    return find(key).map(setting -> setting.number(least, most)).orElse(absent);
  }

  /** Any constant of the enum to which {@code absent} belongs. */
  public <E extends Enum<E>> E choice(String key, E absent) {
    return find(key)
        .map(setting -> setting.choice(EnumSet.allOf(absent.getDeclaringClass())))
        .orElse(absent);
  }

  /** The items of a list; none if the key is absent. */
  public List<Setting> items(String key) {
    return find(key).map(Setting::items).orElse(List.of());
  }

  /** The entries of a map by name under this key; none if the key is absent. */
  public Map<String, Setting> named(String key) {
    return find(key).map(setting -> setting.section().all()).orElse(Map.of());
  }

  public Section allowOnly(List<String> keys) {
    settings.forEach(
        (key, setting) -> {
          if (!keys.contains(key)) {
            // In {a: f(x, 1)} the comma ends the value, and "1)" becomes a key.
            String remedy =
                key.contains(")")
                    ? "inside { }, put an expression that has a comma in quotes"
                    : Words.suggest(key, keys);
            throw setting.error("unknown key " + Words.quote(key) + "; " + remedy);
          }
        });
    return this;
  }

  public void forbid(List<String> keys, String reason) {
    keys.forEach(key -> forbid(key, reason));
  }

  /** Refuses a key that the other settings make meaningless. */
  public void forbid(String key, String reason) {
    Setting setting = settings.get(key);
    if (setting != null) {
      throw setting.error(reason);
    }
  }
}
