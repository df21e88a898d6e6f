package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.console.Terminal;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.series.FileFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes files in memory, and reads them back as tables. */
final class Tables {
  /** A table as it was read. Each line has its cells with | between them. */
  record Read(String header, List<String> rows, List<String> places, String warnings) {}

  private final Path file;

  Tables(Path directory) {
    file = directory.resolve("data");
  }

  /** {@code keys} are those of a series, as in {@code quote: none}. */
  Read read(byte[] bytes, String keys, String... wanted) throws IOException {
    return read(bytes, format(keys), wanted);
  }

  Read read(String text, String keys, String... wanted) throws IOException {
    return read(text.getBytes(UTF_8), keys, wanted);
  }

  Read read(byte[] bytes, FileFormat format, String... wanted) throws IOException {
    try (TableFile table =
        new TableFile(Files.write(file, bytes), format, List.of(wanted), "file")) {
      List<String> rows = new ArrayList<>();
      List<String> places = new ArrayList<>();
      for (Rows.Row row = table.next(); row != null; row = table.next()) {
        rows.add(String.join("|", row.cells()));
        places.add(table.place(row.line()).substring(file.toString().length()));
      }
      StringWriter warnings = new StringWriter();
      table.warnOfGuesses(new Terminal(new PrintWriter(warnings), new PrintWriter(warnings)));
      return new Read(String.join("|", table.header()), rows, places, warnings.toString());
    }
  }

  static FileFormat format(String keys) {
    String study = "{study: s, series: {x: {shape: unit, kind: value, file: f, " + keys + "}}}";
    return StudyReader.read(new StringReader(study), Path.of("study.yaml"))
        .series()
        .get("x")
        .columns()
        .layout()
        .format();
  }

  /** A file that another program wrote; the scripts are beside it. */
  static byte[] sample(String name) {
    try (InputStream bytes = Tables.class.getResourceAsStream("/formats/" + name)) {
      return bytes.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** A workbook of one sheet, from the XML inside its sheetData and its sst. */
  static byte[] workbook(String rows, String strings) throws IOException {
    return zip(
        Map.of(
            "xl/workbook.xml",
            "<workbook><workbookPr date1904='0'/><sheet name='S' id='1'/></workbook>"
                .getBytes(UTF_8),
            "xl/_rels/workbook.xml.rels",
            ("<r><r Id='1' Target='s.xml'/><r Type='a/sharedStrings' Target='t.xml'/>"
                    + "<r Type='a/styles' Target='f.xml'/></r>")
                .getBytes(UTF_8),
            "xl/f.xml",
            ("<s><numFmt numFmtId='164' formatCode='[$-409]000'/><cellXfs><xf numFmtId='0'/>"
                    + "<xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></s>")
                .getBytes(UTF_8),
            "xl/s.xml",
            ("<sheetData>" + rows + "</sheetData>").getBytes(UTF_8),
            "xl/t.xml",
            ("<sst>" + strings + "</sst>").getBytes(UTF_8)));
  }
}
