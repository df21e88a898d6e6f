package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.spillover.app.cli.options.ByteSize;
import io.spillover.study.Durations;
import io.spillover.study.reader.StudyReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Holds the manual's studies, commands and options to the product, and checks its links and
 * citations.
 */
class ManualTest {
  private static final String INDEX = "docs/README.md";
  private static final String COMMANDS = "docs/reference/commands.md";

  /** What a fragment of a study may refer to without defining it. */
  private static final String SURROUNDINGS =
      """
      study: manual
      period: year
      series:
        member: {shape: unit, kind: value}
        events: {shape: unit, kind: sum}
        incidents: {shape: unit, kind: sum}
        police: {shape: unit, kind: value}
        gdp: {shape: unit, kind: value}
        border: {shape: undirected, kind: value}
        disputes: {shape: directed, kind: sum}
        trade: {shape: directed, kind: value}
      models:
        ml: {estimator: sarar-ml, formula: incidents ~ police, weights: border}
        violence: {estimator: negbin, formula: incidents ~ police}
        conflict: {estimator: probit, formula: "disputes ~ lag(trade, 1)"}
      moran:
        clustering: {of: incidents, weights: border}
      """;

  /** The program, from a checkout, an archive or a container, and then its arguments. */
  private static final Pattern CALL =
      Pattern.compile("(?:^|\\./|bin/|exec spillover )spillover (.+)");

  private static final Pattern FLAG = Pattern.compile("--[a-z][a-z-]*");

  /** "A (year)", "A, B and C (year)" or "A and others (year)": the authors, and the year. */
  private static final Pattern CITATION =
      Pattern.compile(
          "(NAME(?:(?:, NAME)* and NAME| and others| et al\\.)?)(?:'s)? \\(((?:19|20)\\d\\d)\\)"
              .replace("NAME", "\\p{Lu}[\\p{L}-]+"));

  /** An item of the list of references, after any label in bold: the authors, and the year. */
  private static final Pattern REFERENCE =
      Pattern.compile("(?m)^- (?:\\*\\*[^*]+\\*\\* )?([^*(]+)\\s\\((\\d{4})\\)\\.");

  /** Every YAML block but Prometheus' configuration. */
  static Stream<Arguments> studies() throws IOException {
    return ManualPage.all().stream()
        .flatMap(
            page ->
                page.nodes(FencedCodeBlock.class)
                    .filter(block -> block.getInfo().matches("ya?ml"))
                    .map(FencedCodeBlock::getLiteral)
                    .filter(yaml -> !hasKey(yaml, "scrape_configs:"))
                    .map(yaml -> Arguments.of(page, yaml)));
  }

  @ParameterizedTest(name = "{0} {index}")
  @MethodSource("studies")
  void shouldAcceptEveryStudyAndFragment(ManualPage page, String yaml) {
    String study = hasKey(yaml, "study:") ? yaml : completed(yaml);
    assertThatCode(() -> StudyReader.read(new StringReader(study), page.file()))
        .as(study)
        .doesNotThrowAnyException();
  }

  /** Adds the keys and names of the surroundings that the fragment lacks, and changes none. */
  private static String completed(String fragment) {
    StringBuilder study = new StringBuilder("\n" + fragment);
    String section = "";
    for (String line : SURROUNDINGS.lines().toList()) {
      boolean nested = line.startsWith(" ");
      String key = line.substring(0, line.indexOf(':') + 1);
      section = nested ? section : key;
      if (!hasKey(fragment, key)) {
        int place =
            nested ? study.indexOf("\n", study.indexOf("\n" + section) + 1) + 1 : study.length();
        study.insert(place, line + "\n");
      }
    }
    return study.toString();
  }

  private static boolean hasKey(String yaml, String key) {
    return yaml.lines().anyMatch(line -> line.startsWith(key));
  }

  static Stream<Arguments> calls() throws IOException {
    return ManualPage.all().stream()
        .flatMap(
            page ->
                Stream.concat(
                        page.nodes(FencedCodeBlock.class).flatMap(ManualPage::commands),
                        page.nodes(Code.class)
                            .map(Code::getLiteral)
                            .filter(code -> code.startsWith("./")))
                    .flatMap(line -> CALL.matcher(line).results())
                    .map(call -> Arguments.of(page + ": " + call.group(), call.group(1))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("calls")
  void shouldParseEveryCommandLine(String place, String arguments) {
    assertThatCode(() -> program().parseArgs(ManualPage.words(arguments).toArray(String[]::new)))
        .as(place)
        .doesNotThrowAnyException();
  }

  @Test
  void shouldDescribeEveryCommandAndOption() {
    ManualPage commands = ManualPage.read(COMMANDS);
    for (CommandLine command : program().getSubcommands().values()) {
      String name = command.getCommandName();
      assertThat(commands.text()).containsPattern("`" + name + "[ `]");
      assertThat(flags(commands))
          .as("the options of %s", name)
          .containsAll(options(command).toList());
    }
  }

  @Test
  void shouldListNoOptionThatIsGone() {
    assertThat(flags(ManualPage.read(COMMANDS)))
        .isSubsetOf(
            program().getSubcommands().values().stream().flatMap(ManualTest::options).toList());
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("io.spillover.app.ManualPage#all")
  void shouldResolveEveryRelativeLink(ManualPage page) {
    assertThat(page.links().filter(link -> !link.matches("https?://.*")))
        .allSatisfy(
            link -> {
              String[] parts = link.split("#", 2);
              Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
              assertThat(target).exists();
              if (parts.length == 2) {
                assertThat(ManualPage.read(target.toString()).anchors()).contains(parts[1]);
              }
            });
  }

  @Test
  void shouldListEveryPageInTheIndex() throws IOException {
    ManualPage index = ManualPage.read(INDEX);
    assertThat(ManualPage.read("README.md").links()).contains(INDEX);
    assertThat(
            ManualPage.all().stream()
                .map(ManualPage::toString)
                .filter(page -> !page.endsWith("README.md")))
        .isSubsetOf(index.links().map(link -> "docs/" + link).toList());
  }

  @Test
  void shouldHaveAReferenceForEveryCitation() throws IOException {
    ManualPage references = ManualPage.read("docs/reference/references.md");
    List<String> listed =
        REFERENCE.matcher(references.text()).results().flatMap(ManualTest::citationsOf).toList();
    assertThat(
            ManualPage.all().stream()
                .filter(page -> !page.equals(references))
                .flatMap(page -> CITATION.matcher(page.text().replaceAll("\\s+", " ")).results())
                .map(citation -> citation.group(1) + " " + citation.group(2)))
        .isNotEmpty()
        .isSubsetOf(listed);
  }

  /** The ways to cite a reference. A surname of several words goes by its last. */
  private static Stream<String> citationsOf(MatchResult reference) {
    List<String> names =
        Stream.of(reference.group(1).split(",\\s+|\\s+and\\s+", -1))
            .filter(part -> !part.endsWith("."))
            .map(author -> author.replaceFirst("(?s).*\\s", ""))
            .toList();
    int last = names.size() - 1;
    Stream<String> authors =
        last == 0
            ? Stream.of(names.get(0))
            : Stream.of(
                String.join(", ", names.subList(0, last)) + " and " + names.get(last),
                names.get(0) + " and others",
                names.get(0) + " et al.");
    return authors.map(cited -> cited + " " + reference.group(2));
  }

  private static CommandLine program() {
    return Main.commandLine()
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, text -> Durations.parse(text).orElseThrow())
        .registerConverter(ByteSize.class, ByteSize::parse);
  }

  private static Stream<String> options(CommandLine command) {
    return command.getCommandSpec().options().stream().map(OptionSpec::longestName);
  }

  private static Stream<String> flags(ManualPage page) {
    return FLAG.matcher(page.text()).results().map(MatchResult::group);
  }
}
