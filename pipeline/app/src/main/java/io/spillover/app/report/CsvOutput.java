package io.spillover.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.files.cells.CsvText;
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
    line.append(escaped.computeIfAbsent(text, CsvText::escape)).append(',');
    return this;
  }

  CsvOutput number(double value) {
    CsvText.appendNumber(line, value);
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
}
