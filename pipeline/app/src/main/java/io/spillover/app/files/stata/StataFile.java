package io.spillover.app.files.stata;

import io.spillover.app.files.TableLimits;
import io.spillover.app.files.cells.Numbers;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A data set in Stata's formats 113 to 119, as {@code help dta} describes them. Opening it checks
 * every section, and leaves the rows on disk.
 */
public final class StataFile {
  /** The tag of the newer formats; or the number, the byte order and the file type of an older. */
  private static final Pattern START = Pattern.compile("<stata_dta>|[f-s][\\x01\\x02]\\x01");

  private final String name;
  private final FileFormat format;
  private final StataHeader header;
  private final StataInput in;
  private final long firstRow;
  private final long rowBytes;
  private final LongStrings longStrings;
  private final ValueLabels labels;

  /** The caller closes the file. {@code name} is for messages. */
  public StataFile(FileChannel file, FileFormat format, String name) throws IOException {
    this.name = name;
    this.format = format;
    in = new StataInput(file);
    header = new StataHeader(in, format.encoding(), name);
    firstRow = in.position();
    rowBytes = header.rowBytes();
    in.skip(header.rows() * rowBytes);
    header.tag("</data>");
    longStrings = new LongStrings(in, header);
    labels = new ValueLabels(in, header);
  }

  /** {@code start} has a file's first bytes, each as one character. */
  public static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  public List<String> columns() {
    return header.variables().stream().map(StataVariable::name).toList();
  }

  public long rows() {
    return header.rows();
  }

  /** A column's value labels, by their numbers. */
  public Map<String, String> labels(int column) {
    return labels.of(header.variables().get(column));
  }

  /** The encoding of the text so far, if it is not UTF-8. */
  public @Nullable Charset codePage() {
    return header.text().codePage();
  }

  /** The cells of a row, from 0. Every kind of missing value is an empty cell. */
  public List<String> row(long index) throws IOException {
    in.seek(firstRow + index * rowBytes);
    List<String> cells = new ArrayList<>(header.variables().size());
    long characters = 0;
    for (StataVariable variable : header.variables()) {
      String cell =
          switch (variable.type()) {
            case STRING -> header.text().decode(in.bytes(variable.width()));
            case STRL -> longStrings.read(in, index + 1, name);
            default -> text(variable, variable.readNumber(in));
          };
      characters += cell.length();
      if (characters > TableLimits.MAX_ROW_CHARACTERS) {
        throw TableLimits.tooLong(name + ":" + (index + 1));
      }
      cells.add(cell);
    }
    return cells;
  }

  private String text(StataVariable variable, double number) {
    StataTime time = variable.time();
    if (time != null && !Double.isNaN(number)) {
      return time.text(number);
    }
    return variable.type() == StataVariable.Type.FLOAT
        ? Numbers.textOfFloat((float) number, format)
        : Numbers.text(number, format);
  }
}
