package io.spillover.app.files.formats;

import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Dialect;
import io.spillover.streams.Failures;
import io.spillover.study.Ids;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of a workbook, numbered as the spreadsheet shows them. */
final class SheetRows implements RawRows {
  static final int MAX_COLUMNS = 16_384;

  /** Excel allows 1,048,576, but other programs write more. */
  static final long MAX_ROWS = 99_999_999;

  private final String name;
  private final Workbook book;
  private final FileFormat format;
  private final InputStream bytes;
  private final XMLStreamReader xml;
  private long line;

  SheetRows(String name, Workbook book, String sheet, FileFormat format) throws IOException {
    this.name = name;
    this.book = book;
    this.format = format;
    bytes = book.open(sheet);
    try {
      xml = Workbook.xml(bytes);
    } catch (XMLStreamException e) {
      bytes.close();
      throw new IOException("the sheet is damaged", e);
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    try {
      while (Workbook.nextWithin(xml, "")) {
        if (xml.getLocalName().equals("row")) {
          String number = Workbook.attribute(xml, "r");
          line =
              Objects.checkIndex(
                  number.isEmpty() ? line + 1 : Long.parseLong(number), MAX_ROWS + 1);
          List<String> cells = cells();
          if (!cells.isEmpty()) {
            return new Rows.Row(line, cells);
          }
        }
      }
      return null;
    } catch (XMLStreamException
        | NumberFormatException
        | IndexOutOfBoundsException
        | DateTimeException e) {
      throw new UserError(
          "%s:%s: the sheet cannot be read (%s); save the workbook again"
              .formatted(name, line, Failures.rootMessage(e)),
          e);
    }
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(bytes);
  }

  /** Up to the last that is not empty. */
  private List<String> cells() throws XMLStreamException {
    List<String> cells = new ArrayList<>();
    int column = -1;
    long characters = 0;
    while (Workbook.nextWithin(xml, "row")) {
      if (xml.getLocalName().equals("c")) {
        String reference = Workbook.attribute(xml, "r");
        column =
            reference.isEmpty() ? Objects.checkIndex(column + 1, MAX_COLUMNS) : column(reference);
        String text = Ids.trim(cell());
        characters += text.length();
        if (characters > TableLimits.MAX_ROW_CHARACTERS) {
          throw TableLimits.tooLong(name + ":" + line);
        }
        if (!text.isEmpty()) {
          while (cells.size() <= column) {
            cells.add("");
          }
          cells.set(column, text);
        }
      }
    }
    return cells;
  }

  private String cell() throws XMLStreamException {
    String type = Workbook.attribute(xml, "t");
    String style = Workbook.attribute(xml, "s");
    String value = "";
    String formula = "";
    while (Workbook.nextWithin(xml, "c")) {
      switch (xml.getLocalName()) {
        case "v" -> value = Workbook.text(xml);
        case "is" -> value = Workbook.richText(xml);
        case "f" -> formula = "=" + Workbook.text(xml);
        default -> {}
      }
    }
    if (value.isEmpty()) {
      // A formula that was never calculated must not pass for a missing value.
      return type.equals("str") ? "" : formula;
    }
    return switch (type) {
      case "s" -> book.strings().get(Integer.parseInt(value));
      case "b" -> String.valueOf(value.equals("1") || value.equals("true"));
      case "", "n" ->
          book.styles()
              .text(
                  Double.parseDouble(value), style.isEmpty() ? 0 : Integer.parseInt(style), format);
      default -> value;
    };
  }

  /** From 0, of a reference such as AB12. */
  private static int column(String reference) {
    int column = 0;
    for (int i = 0; i < reference.length() && reference.charAt(i) >= 'A'; i++) {
      column = column * 26 + reference.charAt(i) - 'A' + 1;
    }
    return Objects.checkIndex(column - 1, MAX_COLUMNS);
  }
}
