package io.spillover.app.files.formats;

import static java.util.Objects.requireNonNull;

import io.spillover.app.files.TableLimits;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * What the sheets of an xlsx file (ECMA-376) share: their names, strings and number formats. The
 * usual libraries keep the strings on the heap, and those are most of a file's text.
 */
final class Workbook implements Closeable {
  private static final String INDEX = "xl/workbook.xml";

  /** Excel allows 32,767, but other programs write more. */
  private static final int MAX_CELL_CHARACTERS = 250_000;

  private static final int MAX_STRINGS = 20_000_000;

  /** For the parts that the heap holds: the list of sheets, and the styles. */
  private static final long MAX_INDEX_BYTES = 32 << 20;

  static final TableFormat FORMAT =
      new TableFormat("xlsx", List.of("xlsx"), Workbook::recognises, Workbook::findSheet);

  private final IOFunction<String, InputStream> parts;
  private final Map<String, String> sheets = new LinkedHashMap<>();
  private final SharedStrings strings = new SharedStrings();
  private final CellStyles styles = new CellStyles();

  /** Is called at the start of each element. */
  private interface Visitor {
    void visit(String element, XMLStreamReader xml) throws XMLStreamException;
  }

  private Workbook(IOFunction<String, InputStream> parts) throws IOException {
    this.parts = parts;
    Map<String, String> byId = new HashMap<>();
    Map<String, String> byType = new HashMap<>();
    try {
      walk(
          "xl/_rels/workbook.xml.rels",
          MAX_INDEX_BYTES,
          (element, xml) -> {
            String target = attribute(xml, "Target");
            String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
            byId.put(attribute(xml, "Id"), part);
            byType.put(FilenameUtils.getName(attribute(xml, "Type")), part);
          });
      walk(
          INDEX,
          MAX_INDEX_BYTES,
          (element, xml) -> {
            if (element.equals("sheet")) {
              sheets.put(
                  Ids.normalize(attribute(xml, "name")),
                  byId.getOrDefault(attribute(xml, "id"), ""));
            } else if (element.equals("workbookPr")
                && attribute(xml, "date1904").matches("1|true")) {
              styles.countFrom1904();
            }
          });
      walk(byType.get("styles"), MAX_INDEX_BYTES, styles::read);
      walk(
          byType.get("sharedStrings"),
          Long.MAX_VALUE,
          (element, xml) -> {
            if (element.equals("si")) {
              if (strings.size() == MAX_STRINGS) {
                throw new XMLStreamException(
                    "it has more than " + Words.count(MAX_STRINGS, "text"));
              }
              strings.add(richText(xml));
            }
          });
    } catch (IOException | RuntimeException e) {
      strings.close();
      throw e;
    }
  }

  private static boolean recognises(TableSource source) {
    ZipFile zip = source.zip();
    return zip != null && zip.getEntry(INDEX) != null;
  }

  private static TableFinder.Table findSheet(TableSource source) throws IOException {
    TableFinder finder = source.finder();
    Workbook book = finder.closeLater(new Workbook(source::openEntry));
    List<String> sheets = List.copyOf(book.sheets.keySet());
    Function<String, TableFinder.Table> table =
        sheet -> {
          String name = source.name() + "!" + sheet;
          return new TableFinder.Table(
              name, () -> new SheetRows(name, book, sheet, finder.format()));
        };
    Set<String> named = new LinkedHashSet<>();
    for (String pattern : finder.format().sheets()) {
      List<String> matching = TableFinder.named(sheets, pattern, true);
      if (matching.isEmpty()) {
        return finder.choose("sheet", source.name(), matching, sheets, table::apply);
      }
      named.addAll(matching);
    }
    List<String> candidates = named.isEmpty() ? sheets : List.copyOf(named);
    finder.checkCount("sheet", source.name(), candidates);
    return named.size() > 1
        ? JoinedSheets.of(source.name(), candidates.stream().map(table).toList(), finder)
        : finder.choose("sheet", source.name(), candidates, sheets, table::apply);
  }

  InputStream open(String sheet) throws IOException {
    return parts.apply(requireNonNull(sheets.get(sheet)));
  }

  SharedStrings strings() {
    return strings;
  }

  CellStyles styles() {
    return styles;
  }

  @Override
  public void close() {
    strings.close();
  }

  static XMLStreamReader xml(InputStream bytes) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    // Otherwise Woodstox reports damage with unchecked exceptions, once a text is asked for.
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    factory.setProperty("com.ctc.wstx.maxTextLength", TableLimits.MAX_ROW_CHARACTERS);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return factory.createXMLStreamReader(bytes);
  }

  /** Empty if the element has none of this name. */
  static String attribute(XMLStreamReader xml, String name) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(name)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  /** Moves to the next element inside {@code parent}, or to the end of that and returns false. */
  static boolean nextWithin(XMLStreamReader xml, String parent) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
      if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals(parent)) {
        break;
      }
    }
    return false;
  }

  /** The runs of a string, without the guides to its pronunciation that follow them. */
  static String richText(XMLStreamReader xml) throws XMLStreamException {
    String parent = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    boolean phonetic = false;
    while (nextWithin(xml, parent)) {
      phonetic |= xml.getLocalName().equals("rPh");
      if (!phonetic && xml.getLocalName().equals("t")) {
        appendText(xml, text);
      }
    }
    return text.toString().replace("_x000D_", "\r");
  }

  /** The text of the element at whose start the reader stands. */
  static String text(XMLStreamReader xml) throws XMLStreamException {
    return appendText(xml, new StringBuilder()).toString();
  }

  /** The parser gives a long text in pieces, so that it can be refused before it is all held. */
  private static StringBuilder appendText(XMLStreamReader xml, StringBuilder text)
      throws XMLStreamException {
    for (int event = xml.next(); event != XMLStreamConstants.END_ELEMENT; event = xml.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        throw new XMLStreamException("a cell's text holds an element");
      }
      if (event != XMLStreamConstants.COMMENT && xml.hasText()) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
      if (text.length() > MAX_CELL_CHARACTERS) {
        throw new XMLStreamException(
            "a cell has more than " + Words.count(MAX_CELL_CHARACTERS, "character"));
      }
    }
    return text;
  }

  private void walk(@Nullable String part, long maxBytes, Visitor visitor) throws IOException {
    if (part == null) {
      return;
    }
    try (BoundedInputStream bytes =
        BoundedInputStream.builder().setInputStream(parts.apply(part)).get()) {
      XMLStreamReader xml = xml(bytes);
      while (nextWithin(xml, "")) {
        visitor.visit(xml.getLocalName(), xml);
        if (bytes.getCount() > maxBytes) {
          throw new IOException(
              "its part " + part + " is larger than " + (maxBytes >> 20) + " MiB");
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(part + " is damaged", e);
    }
  }
}
