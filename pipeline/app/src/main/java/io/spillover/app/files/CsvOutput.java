package io.spillover.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.spillover.study.Words;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;

/** One result file, written under another name until it is whole. */
final class CsvOutput implements AutoCloseable {
  private final Path target;
  private final Path partial;
  private final Writer writer;
  private final StringBuilder line = new StringBuilder();
  private final Map<String, String> escaped = new HashMap<>();

  CsvOutput(Path target, String header) throws IOException {
    this.target = target;
    partial = target.resolveSibling("." + target.getFileName() + ".partial");
    writer =
        new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(partial), UTF_8), 1 << 16);
    writer.write(header + "\n");
  }

  CsvOutput text(String text) {
    if (escaped.size() > 10_000) {
      escaped.clear();
    }
    line.append(escaped.computeIfAbsent(text, CsvOutput::escape)).append(',');
    return this;
  }

  /** The shortest decimal that reads back as the same double; nothing for a missing value. */
  CsvOutput number(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      line.append((long) value);
    } else if (!Double.isNaN(value)) {
      line.append(NumberOutput.toString(value, true));
    }
    line.append(',');
    return this;
  }

  void endRow() {
    line.setCharAt(line.length() - 1, '\n');
    try {
      writer.append(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    line.setLength(0);
  }

  void commit() {
    try {
      writer.close();
      Files.move(partial, target, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    try (writer) {
      Files.deleteIfExists(partial);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
  private static String escape(String text) {
    boolean formula =
        !text.isEmpty()
            && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
            && Double.isNaN(Words.number(text));
    String safe = formula ? "'" + text : text;
    return safe.chars().anyMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0)
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
