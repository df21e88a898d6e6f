package io.spillover.study.reader;

import io.spillover.study.series.Recoding;
import io.spillover.study.yaml.Section;
import io.spillover.study.yaml.Setting;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one entry of {@code recodings}. */
final class RecodingReader {
  private static final List<String> FILE_KEYS =
      Stream.concat(Stream.of("from", "to", "start", "end"), FileFormatReader.KEYS.stream())
          .toList();

  private RecodingReader() {}

  static Recoding read(String name, Setting setting) {
    Section section =
        setting
            .section()
            .allowOnly(
                Stream.concat(Stream.of("file", "ids", "unmatched"), FILE_KEYS.stream()).toList());
    Map<String, String> ids = new LinkedHashMap<>();
    section.named("ids").forEach((from, to) -> ids.put(from, to.text()));
    Recoding.Lookup lookup =
        section.find("file").map(file -> lookup(section, FileFormatReader.path(file))).orElse(null);
    if (lookup == null) {
      section.forbid(FILE_KEYS, "this key is about a file; add 'file', or remove it");
      if (ids.isEmpty()) {
        throw setting.error("it recodes nothing; give 'file' with 'from' and 'to', or 'ids'");
      }
    }
    return new Recoding(
        name,
        lookup,
        ids,
        section.choice(
            "unmatched", lookup == null ? Recoding.Unmatched.KEEP : Recoding.Unmatched.REJECT),
        setting.place() + ": " + setting.path());
  }

  private static Recoding.Lookup lookup(Section section, Path file) {
    return new Recoding.Lookup(
        file,
        FileFormatReader.read(section),
        section.get("from").text(),
        section.get("to").text(),
        section.textOrNull("start"),
        section.textOrNull("end"));
  }
}
