package io.spillover.app.weights;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.Workspace;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuessedEncodingTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nearest, k: 1|unit,lat,lon Côte,1,1 Peru,2,2",
        "matrix|,Côte,Peru Côte,0,1 Peru,1,0"
      })
  void shouldBeToldOfAnyTableBehindWeights(String links, String rows, @TempDir Path directory)
      throws IOException {
    Workspace work =
        new Workspace(directory)
            .study(
                "study: s\nseries: {w: {shape: directed, kind: value, file: w.csv, links: "
                    + links
                    + "}}");
    Files.writeString(work.path("w.csv"), rows.replace(' ', '\n'), Charset.forName("windows-1252"));
    assertThat(work.run("validate").err()).contains("w.csv is not UTF-8", "'encoding'");
    assertThat(work.csv("w.csv", rows).run("validate").err()).doesNotContain("UTF-8");
  }
}
