package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.app.files.cells.AmbiguousCellException;
import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.cells.NumberColumn;
import io.spillover.app.files.cells.ParsedTime;
import io.spillover.app.files.cells.Scan;
import io.spillover.app.files.cells.TimeReader;
import io.spillover.app.weights.LinkRows;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.FileFormat;
import io.spillover.study.series.LinkSource;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No text makes a parser fail in any way but the one that it declares. See {@link Fuzzer}. */
class ParsersFuzzTest {
  private static final String SERIES =
      """
      study: s
      period: month
      series:
        x: {shape: unit, kind: value}
        y: {shape: unit, kind: sum}
        w: {shape: directed, kind: value}
      """;
  private static final String[] OPERATORS = {
    "(", ")", "+", "*", "^", "~", "<=", "log(", "lag(", "W(", "I(", "origin(", "factor(", "x", "w"
  };

  @TempDir private Path directory;

  @Test
  void shouldSurviveAnyDate() {
    List<FileFormat> formats =
        Stream.of(
                "quote: none",
                "century: 1950",
                "century: 9899, dates: year-first",
                "dates: serial",
                "dates: epoch-seconds")
            .map(
                keys ->
                    read(SERIES + "  f: {shape: unit, kind: sum, " + keys + "}")
                        .series("f")
                        .columns()
                        .layout()
                        .format())
            .toList();
    Fuzzer.ofText(
            "dates",
            "2026-01-07T14:30:00.250+02:00",
            "Wed, 7th January 2026 2:30 PM",
            "13/01/26",
            "Jan 7, 26",
            "20260107",
            "2026-W02",
            "Q1 2026",
            "2019 [YR2019]",
            "44957.75",
            "2026,jan,7")
        .withTokens("/", "T", "W53", "0000", "9999", "+18:00", "24:00", "pm", "feb")
        .runText(
            4000,
            text -> {
              for (FileFormat format : formats) {
                readTime(text, format);
              }
            });
  }

  @Test
  void shouldSurviveAnyNumber() {
    Fuzzer.ofText("numbers", "1,234,567.5|0.5", "1.234|1.234,5", "−1 234e-5|12,34,567", "1'000|7")
        .withTokens("|", "e", "+", ",000", ".000", "\u202f", "Infinity", "0x1p3", "d")
        .runText(
            4000,
            text -> {
              List<String> cells = List.of(text.split("\\|", 5));
              for (Dialect dialect : Dialect.values()) {
                NumberColumn column =
                    new NumberColumn(null, dialect, Scan.of(cells), Scan.of(cells));
                cells.forEach(cell -> readNumber(column, cell));
              }
            });
  }

  @Test
  void shouldSurviveAnyExpression() {
    Fuzzer.ofText(
            "expressions",
            "log(1 + x) * -y ^ 2 >= 1.5e3",
            "sum(lag(x, 2), 3) / abs(y)",
            "w * origin(x)")
        .withTokens(OPERATORS)
        .runText(1000, text -> read(SERIES + "variables:\n  v: " + quoted(text)));
  }

  @Test
  void shouldSurviveAnyFormula() {
    Fuzzer.ofText("formulas", "y ~ x + I(x^2) + x:lag(y, 1) - 1", "log1p(y) ~ 0 + W(x) + x")
        .withTokens(OPERATORS)
        .runText(
            1000,
            text ->
                read(
                    SERIES
                        + "models:\n  m: {estimator: sarar-ml, weights: w, formula: "
                        + quoted(text)
                        + "}"));
  }

  @Test
  void shouldSurviveAnyStudy() throws IOException {
    Path root = Path.of("../..");
    String aliases =
        SERIES
            + "  z: &a {shape: unit, kind: sum, file: [a, \"b\\u00e9\"], where: {c: [1, 2]}}\n"
            + "  v: *a\n";
    Fuzzer.ofText(
            "study",
            aliases,
            withoutComments(root.resolve("examples/study/study.yaml")),
            withoutComments(root.resolve("deploy/studies/ucdp-ged.yaml")),
            withoutComments(root.resolve("deploy/studies/ucdp-with-cow.yaml")))
        .withTokens(
            "[",
            "]",
            "{",
            "}",
            "&a ",
            "*a",
            "- ",
            "? ",
            ": ",
            "[]",
            "{}",
            "~",
            "|\n",
            "!!binary ",
            "%YAML ",
            "---\n",
            "<<: ",
            "\\U",
            "\\x")
        .run(1000, bytes -> StudyReader.read(Files.write(directory.resolve("study.yaml"), bytes)));
  }

  @Test
  void shouldSurviveAnyGalOrGwtFile() {
    Fuzzer.ofText(
            "gal", "0 3 layer id\nA 2\nB \"C d\"\nB 1\nA\n\"C d\" 0\n\n", "2\n1 1\n2\n2 1\n1\n")
        .run(800, bytes -> readLinks(bytes, LinkSource.Format.GAL));
    Fuzzer.ofText("gwt", "0 3 layer id\nA B 1.5\nB A 2e0\nC C 0\n", "2\n1 2 1\n2 1 1\n")
        .run(800, bytes -> readLinks(bytes, LinkSource.Format.GWT));
  }

  @Test
  void shouldRefuseDefinitionsThatAreTooDeepOnlyTogether() {
    String variables =
        IntStream.range(0, 99)
            .mapToObj(i -> "  v%d: v%d%s\n".formatted(i, i + 1, "+1".repeat(249)))
            .collect(Collectors.joining("", "variables:\n", "  v99: x\n"));
    assertThatThrownBy(() -> read(SERIES + variables)).hasMessageContaining("500 steps deep");
  }

  @Test
  void shouldRefuseALineOfLinksBeforeItIsHeld() {
    byte[] file = ("2\nA 1\n" + "B ".repeat(3_000_000)).getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> readLinks(file, LinkSource.Format.GAL))
        .hasMessageContaining("links:3: there are more than");
  }

  private void readLinks(byte[] bytes, LinkSource.Format format) throws IOException {
    LinkRows.read(
        Files.write(directory.resolve("links"), bytes),
        format,
        "file",
        (cell, weight) -> assertThat(weight).isFinite());
  }

  private static void readTime(String text, FileFormat format) {
    TimeReader reader = new TimeReader(format, String::isEmpty, Scan.of(List.of(text)));
    try {
      ParsedTime time =
          text.matches("[^ ]*,[^ ]*")
              ? reader.read(List.of(text.split(",", 3)))
              : reader.read(text);
      assertThat(time == null || time.first() <= time.last()).isTrue();
    } catch (DateTimeException | AmbiguousCellException refusal) {
      assertThat(refusal.getMessage()).as("a remedy").contains("; ");
    }
  }

  private static void readNumber(NumberColumn column, String cell) {
    try {
      assertThat(
              Double.isNaN(column.read(cell)) || cell.chars().anyMatch(c -> c >= '0' && c <= '9'))
          .isTrue();
    } catch (AmbiguousCellException refusal) {
      assertThat(refusal.getMessage()).contains("'decimal: point'");
    }
  }

  private static Study read(String study) {
    return StudyReader.read(new StringReader(study), Path.of("study.yaml"));
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  private static String withoutComments(Path study) throws IOException {
    return Files.readString(study).replaceAll("(?m)(^| )#.*", "");
  }
}
