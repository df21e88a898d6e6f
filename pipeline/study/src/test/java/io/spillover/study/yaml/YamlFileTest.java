package io.spillover.study.yaml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.study.UserError;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlFileTest {
  @TempDir private Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void shouldReadAStudyAsEditorsSaveIt(String encoding) throws IOException {
    byte[] bytes =
        "# “raids”\r\nregion: Ségou – Côte d’Ivoire\r\n".getBytes(Charset.forName(encoding));
    assertThat(read(bytes).section().get("region").text()).isEqualTo("Ségou – Côte d’Ivoire");
  }

  @Test
  void shouldNameTheLineOfMixedEncodingsOrOfAControlCharacter() {
    assertRefused(
        "a: S\u00c3\u00a9gou\nb: 1\nc: S\u00e9gou", "study.yaml:3: this line is not UTF-8");
    assertRefused("a: 1\nb: \u0001", "study.yaml:2: the character U+0001");
  }

  @Test
  void shouldRefuseNestingThatIsTooDeepHoweverItIsWritten() throws IOException {
    assertThat(read(("[".repeat(50) + "]".repeat(50)).getBytes(ISO_8859_1)).isList()).isTrue();
    for (String level : new String[] {"[", "{a: ", "- ", "? "}) {
      assertRefused(level.repeat(100_000), "nest deeper than 50");
    }
    assertRefused(chain(100, "[*a%1$d]"), "nest deeper than 50");
    assertRefused("a: &a [1, *a]", "'*a' is inside what it names");
  }

  @Test
  void shouldRefuseAStudyThatIsTooLargeOnceItsAliasesAreWrittenOut() throws IOException {
    assertRefused(chain(40, "[*a%1$d, *a%1$d]"), "use fewer aliases");
    assertRefused("a: " + "b".repeat(4 << 20), "3 MiB");
    assertThat(read(chain(200, "[*a0]").getBytes(ISO_8859_1)).section().all()).hasSize(201);
  }

  /** Anchors that each have this value, in which the number stands for the anchor before. */
  private static String chain(int length, String value) {
    return IntStream.range(0, length)
        .mapToObj(i -> "k%1$d: &a%1$d %2$s\n".formatted(i + 1, value.formatted(i)))
        .collect(Collectors.joining("", "k0: &a0 [x]\n", ""));
  }

  private void assertRefused(String latin, String words) {
    assertThatThrownBy(() -> read(latin.getBytes(ISO_8859_1)))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(words);
  }

  private Setting read(byte[] bytes) throws IOException {
    return YamlFile.read(Files.write(directory.resolve("study.yaml"), bytes));
  }
}
