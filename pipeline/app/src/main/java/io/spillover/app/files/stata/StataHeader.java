package io.spillover.app.files.stata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.spillover.app.files.TableLimits;
import io.spillover.study.Words;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All of a file that comes before its rows. Formats 113 to 115 have the same sections as the later
 * ones, with narrower fields and without tags around them. The later formats' map of offsets is not
 * used, so that a wrong one does no harm.
 */
final class StataHeader {
  private static final int FIRST_TAGGED = 117;
  private static final int FIRST_UNICODE = 118;
  private static final int WIDEST = 119;

  private final StataInput in;
  private final int release;
  private final StataText text;
  private final long rows;
  private final List<StataVariable> variables = new ArrayList<>();

  /** Leaves the input at the first row. */
  StataHeader(StataInput in, @Nullable Charset encoding, String name) throws IOException {
    this.in = in;
    release = in.accept("<stata_dta>") ? readTaggedStart() : readOldStart();
    text = new StataText(encoding, release >= FIRST_UNICODE);
    tag("<K>");
    long count = in.unsigned(release == WIDEST ? 4 : 2);
    if (count > TableLimits.MAX_COLUMNS) {
      throw TableLimits.tooWide(name);
    }
    tag("</K><N>");
    rows = in.unsigned(release >= FIRST_UNICODE ? 8 : 4);
    tag("</N><label>");
    in.skip(isTagged() ? in.unsigned(release >= FIRST_UNICODE ? 2 : 1) : 81);
    tag("</label><timestamp>");
    in.skip(isTagged() ? in.unsigned(1) : 18);
    tag("</timestamp></header><map>");
    in.skip(isTagged() ? 14 * Long.BYTES : 0);
    tag("</map>");
    readVariables((int) count);
    skipCharacteristics();
    tag("<data>");
    if (rows < 0 || rows > in.remaining() / Math.max(1, rowBytes())) {
      throw new IOException(
          "its header states %s rows, but it is cut short before their end"
              .formatted(Long.toUnsignedString(rows)));
    }
  }

  boolean isTagged() {
    return release >= FIRST_TAGGED;
  }

  /** The width of the name of a variable or of a set of labels. */
  int nameBytes() {
    return release >= FIRST_UNICODE ? 129 : 33;
  }

  /** Of the eight bytes by which a cell refers to a strL, those that number the variable. */
  int strlVariableBytes() {
    return release == FIRST_TAGGED ? 4 : release == FIRST_UNICODE ? 2 : 3;
  }

  /** The width of the row's number before a strL's text. */
  int strlRowBytes() {
    return release == FIRST_TAGGED ? 4 : 8;
  }

  StataText text() {
    return text;
  }

  long rows() {
    return rows;
  }

  List<StataVariable> variables() {
    return variables;
  }

  long rowBytes() {
    return variables.stream().mapToLong(StataVariable::width).sum();
  }

  /** Passes tags, in the formats that have them. */
  void tag(String tags) throws IOException {
    if (isTagged()) {
      in.expect(tags);
    }
  }

  private int readTaggedStart() throws IOException {
    in.expect("<header><release>");
    String number = new String(in.bytes(3), ISO_8859_1);
    if (!number.matches("11[7-9]")) {
      throw unknownFormat(number);
    }
    in.expect("</release><byteorder>");
    if (in.accept("LSF")) {
      in.order(ByteOrder.LITTLE_ENDIAN);
    } else {
      in.expect("MSF");
    }
    in.expect("</byteorder>");
    return Integer.parseInt(number);
  }

  private int readOldStart() throws IOException {
    byte[] start = in.bytes(4);
    if (start[0] < 113 || start[0] > 115) {
      throw unknownFormat(String.valueOf(start[0]));
    }
    in.order(start[1] == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    return start[0];
  }

  private static IOException unknownFormat(String number) {
    return new IOException(
        "its format is " + Words.shorten(number) + ", and only 113 to 119 are read");
  }

  private void readVariables(int count) throws IOException {
    tag("<variable_types>");
    int[] codes = new int[count];
    for (int i = 0; i < count; i++) {
      codes[i] = (int) in.unsigned(isTagged() ? 2 : 1);
    }
    tag("</variable_types><varnames>");
    List<String> names = readStrings(count, nameBytes());
    tag("</varnames><sortlist>");
    in.skip((count + 1L) * (release == WIDEST ? 4 : 2));
    tag("</sortlist><formats>");
    List<String> formats =
        readStrings(count, release >= FIRST_UNICODE ? 57 : release == 113 ? 12 : 49);
    tag("</formats><value_label_names>");
    List<String> labelSets = readStrings(count, nameBytes());
    tag("</value_label_names><variable_labels>");
    in.skip(count * (release >= FIRST_UNICODE ? 321L : 81L));
    tag("</variable_labels>");
    for (int i = 0; i < count; i++) {
      StataVariable.Type type = StataVariable.Type.of(codes[i], isTagged());
      variables.add(
          new StataVariable(
              names.get(i),
              type,
              type.width(codes[i]),
              StataTime.of(formats.get(i)),
              labelSets.get(i)));
    }
  }

  private List<String> readStrings(int count, int width) throws IOException {
    List<String> strings = new ArrayList<>();
    while (strings.size() < count) {
      strings.add(text.decode(in.bytes(width)));
    }
    return strings;
  }

  private void skipCharacteristics() throws IOException {
    if (isTagged()) {
      in.expect("<characteristics>");
      while (in.accept("<ch>")) {
        in.skip(in.unsigned(4));
        in.expect("</ch>");
      }
      in.expect("</characteristics>");
      return;
    }
    long kind;
    do {
      kind = in.unsigned(1);
      in.skip(in.unsigned(4));
    } while (kind != 0);
  }
}
