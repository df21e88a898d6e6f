package io.spillover.study.reader;

import io.spillover.study.Words;
import io.spillover.study.series.CountryCode;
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
                Stream.concat(
                        Stream.of("file", "countries", "ids", "match", "unmatched"),
                        FILE_KEYS.stream())
                    .toList());
    Map<String, String> ids = new LinkedHashMap<>();
    section.named("ids").forEach((from, to) -> ids.put(from, to.text()));
    Recoding.Lookup lookup =
        section.find("file").map(file -> lookup(section, FileFormatReader.path(file))).orElse(null);
    Recoding.Countries countries =
        section.find("countries").map(RecodingReader::countries).orElse(null);
    if (countries != null) {
      section.forbid(
          "file", "a recoding has either 'countries' or a file; add exceptions as 'ids'");
      section.forbid(List.of("from", "to"), "write it inside 'countries: {from: ..., to: ...}'");
    }
    if (lookup == null) {
      section.forbid(FILE_KEYS, "this key is about a file; add 'file', or remove it");
    }
    boolean onlyPairs = lookup == null && countries == null;
    if (onlyPairs && ids.isEmpty()) {
      throw setting.error(
          "it recodes nothing; give 'file' with 'from' and 'to', or 'countries', or 'ids'");
    }
    return new Recoding(
        name,
        lookup,
        countries,
        ids,
        section
            .find("match")
            .map(match -> match.choice(List.of(false, true), loose -> loose ? "loose" : "exact"))
            .orElse(false),
        section.choice(
            "unmatched", onlyPairs ? Recoding.Unmatched.KEEP : Recoding.Unmatched.REJECT),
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

  private static Recoding.Countries countries(Setting setting) {
    Section section = setting.section().allowOnly(List.of("from", "to"));
    return new Recoding.Countries(
        section.find("from").map(RecodingReader::code).orElse(null),
        section.find("to").map(RecodingReader::code).orElse(CountryCode.ISO3));
  }

  private static CountryCode code(Setting setting) {
    return setting.choice(List.of(CountryCode.values()), Words::of);
  }
}
