package io.spillover.app.files.formats;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Ids;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the sheets of an xlsx file (ECMA-376) share: their names, strings and number formats. The
 * usual libraries keep the strings on the heap, and those are most of a file's text.
 */
final class Workbook implements Closeable {
  private static final String INDEX = "xl/workbook.xml";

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
          (element, xml) -> {
            String target = attribute(xml, "Target");
            String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
            byId.put(attribute(xml, "Id"), part);
            byType.put(FilenameUtils.getName(attribute(xml, "Type")), part);
          });
      walk(
          INDEX,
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
      walk(byType.get("styles"), styles::read);
      walk(
          byType.get("sharedStrings"),
          (element, xml) -> {
            if (element.equals("si")) {
              strings.add(richText(xml));
            }
          });
    } catch (IOException e) {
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
    return finder.choose(
        "sheet",
        source.name(),
        TableFinder.named(sheets, finder.format().sheet(), true),
        sheets,
        sheet -> {
          String name = source.name() + "!" + sheet;
          return new TableFinder.Table(
              name, () -> new SheetRows(name, book, sheet, finder.format()));
        });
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
        text.append(xml.getElementText());
      }
    }
    return text.toString().replace("_x000D_", "\r");
  }

  private void walk(@Nullable String part, Visitor visitor) throws IOException {
    if (part == null) {
      return;
    }
    try (InputStream bytes = parts.apply(part)) {
      XMLStreamReader xml = xml(bytes);
      while (nextWithin(xml, "")) {
        visitor.visit(xml.getLocalName(), xml);
      }
    } catch (XMLStreamException e) {
      throw new IOException(part + " is damaged", e);
    }
  }
}
