package io.spillover.app.files.draft;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code init} on the files of a workspace, and then {@code fit} on its draft. */
final class Drafting {
  private final Workspace work;
  private final List<String> files = new ArrayList<>();
  private String warnings = "";

  Drafting(Path directory) {
    work = new Workspace(directory);
  }

  Drafting file(String name, String text) {
    files.add(work.write(name, text).path(name).toString());
    return this;
  }

  /** Two squares side by side, from 0° to 2° east and from 0° to 1° north. */
  Drafting map(String westProperties, String eastProperties) {
    String feature =
        """
        {"type": "Feature", "properties": {%s}, "geometry": {"type": "Polygon",
         "coordinates": [[[%2$d, 0], [%3$d, 0], [%3$d, 1], [%2$d, 1], [%2$d, 0]]]}}\
        """;
    return file(
        "map.json",
        """
        {"type": "FeatureCollection", "features": [%s, %s]}\
        """
            .formatted(
                feature.formatted(westProperties, 0, 1), feature.formatted(eastProperties, 1, 2))
            .replace('\'', '"'));
  }

  Workspace.Outcome init(String... options) {
    Workspace.Outcome outcome =
        Workspace.spillover(
            Stream.of(
                    List.of("init", "--out", work.path("study.yaml").toString()),
                    files,
                    List.of(options))
                .flatMap(List::stream)
                .toArray(String[]::new));
    warnings = outcome.err();
    return outcome;
  }

  /** The cells of the draft's tables, each as its series, period, ids and value. */
  List<String> cells() {
    assertThat(init().status()).as(warnings).isZero();
    Workspace.Outcome fit = work.fit();
    assertThat(fit.status()).as("%s%n%s", study(), fit.err()).isZero();
    return work.lines("tables.csv", "").stream().map(line -> line.replaceAll(",+", " ")).toList();
  }

  String study() {
    return work.read("study.yaml");
  }

  String warnings() {
    return warnings;
  }

  Workspace work() {
    return work;
  }
}
