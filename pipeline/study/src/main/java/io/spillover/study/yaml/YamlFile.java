package io.spillover.study.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.study.UserError;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.YamlUnicodeReader;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Turns the bytes of a study file into its top-level setting, within limits on its size. */
public final class YamlFile {
  private static final int MAX_SIZE = 3 << 20;
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final LoadSettings SETTINGS =
      LoadSettings.builder().setMaxAliasesForCollections(Integer.MAX_VALUE).build();

  private YamlFile() {}

  public static Setting read(Path file) {
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] bytes = stream.readNBytes(MAX_SIZE + 1);
      checkSize(bytes.length, file);
      return parse(decode(bytes, file), file);
    } catch (NoSuchFileException e) {
      throw new UserError(file + ": no such file; give the path of a study file", e);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** {@code file} names the text in messages. */
  public static Setting read(Reader text, Path file) {
    try {
      return parse(readAll(text, file), file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** As a byte-order mark says; else UTF-8; else Windows-1252, if no part of it is UTF-8. */
  private static String decode(byte[] bytes, Path file) throws IOException {
    try {
      return readAll(new YamlUnicodeReader(new ByteArrayInputStream(bytes)), file);
    } catch (CharacterCodingException e) {
      String asUtf8 = new String(bytes, UTF_8);
      String asWindows = new String(bytes, WINDOWS);
      if (asUtf8.chars().noneMatch(c -> c > 0x7F && c != '\uFFFD')
          && asWindows.indexOf('\uFFFD') < 0) {
        return asWindows;
      }
      throw new UserError(
          "%s:%s: this line is not UTF-8; type its accented letters again, and save the study as UTF-8"
              .formatted(file, lineAt(asUtf8, asUtf8.indexOf('\uFFFD'))),
          e);
    }
  }

  private static String readAll(Reader reader, Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    for (CharBuffer part = CharBuffer.allocate(8192); reader.read(part) >= 0; part.clear()) {
      checkSize(text.append(part.flip()).length(), file);
    }
    return text.toString();
  }

  private static Setting parse(String text, Path file) {
    try {
      // The composer recurses, and an alias repeats all that it names, so both are bounded first.
      new Parse(SETTINGS).parseString(text).forEach(new YamlLimits(file)::check);
      return new Compose(SETTINGS)
          .composeString(text)
          .map(top -> new Setting(file.toString(), "", 1, top))
          .orElseThrow(
              () ->
                  new UserError(
                      file + ":1: the file is empty; a study needs 'study' and 'series'"));
    } catch (MarkedYamlEngineException e) {
      int line = e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1);
      throw new UserError(
          ("%s:%s: not valid YAML: %s; indent with spaces, close every bracket, and put"
                  + " text that has ': ' or starts with a symbol in quotes")
              .formatted(file, line, e.getProblem()),
          e);
    } catch (ReaderException e) {
      throw new UserError(
          "%s:%s: the character U+%04X cannot be in YAML; give a study file, saved as UTF-8"
              .formatted(file, lineAt(text, text.indexOf(e.getCodePoint())), e.getCodePoint()),
          e);
    } catch (YamlEngineException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new UserError(
          "%s: not readable as YAML (%s); give a study file, saved as UTF-8"
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private static long lineAt(String text, int index) {
    return (text.substring(0, Math.max(0, index)) + ".").lines().count();
  }

  private static void checkSize(int size, Path file) {
    if (size > MAX_SIZE) {
      throw new UserError(
          file
              + ": a study may have 3 MiB, and this is larger; give the study and not its data, and"
              + " keep long lists in files");
    }
  }

  private static UserError unreadable(Path file, IOException cause) {
    return new UserError(
        file + ": cannot be read (" + cause.getMessage() + "); check its permissions", cause);
  }
}
