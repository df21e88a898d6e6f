package io.spillover.app.weights;

import static java.util.stream.Collectors.joining;

import io.spillover.app.console.Terminal;
import io.spillover.app.files.cells.CsvText;
import io.spillover.spatial.Weights;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.weights.LabelledWeights;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes weights as GAL or GWT, in the form that GeoDa, PySAL and spdep all read. */
public final class WeightsWriter {
  /** Those programs split at spaces, and R also minds quotes and comments. */
  private static final Pattern UNSAFE = Pattern.compile("[\\h\\v\"'#]");

  private final LabelledWeights labelled;
  private final Weights weights;
  private final List<String> labels;
  private final String header;

  /** With {@code numbered}, units are written as their positions, from 1. */
  public WeightsWriter(LabelledWeights labelled, String layer, boolean numbered) {
    this.labelled = labelled;
    weights = labelled.weights();
    labels =
        numbered
            ? IntStream.rangeClosed(1, weights.size()).mapToObj(Integer::toString).toList()
            : labelled.units();
    header = "0 " + labels.size() + " " + layer + (numbered ? " number\n" : " unit\n");
    if (labels.isEmpty()) {
      throw new UserError("these weights have no units; choose another period");
    }
    for (String label : labels) {
      if (UNSAFE.matcher(label).find()) {
        throw new UserError(
            "the id "
                + Words.quote(label)
                + " has a space, a quote or '#', which other programs misread; add --ids FILE to"
                + " write numbers, and a table of their ids");
      }
    }
  }

  public void gal(Writer out, Terminal terminal) throws IOException {
    out.write(header);
    boolean varies = false;
    for (int i = 0; i < labels.size(); i++) {
      out.write(labels.get(i) + " " + links(i).count() + "\n");
      out.write(
          links(i).mapToObj(link -> labels.get(weights.column(link))).collect(joining(" ")) + "\n");
      varies |= links(i).mapToDouble(weights::weight).distinct().count() > 1;
    }
    if (varies) {
      terminal.warn(
          "GAL holds only who is a neighbour, and these weights differ among a unit's neighbours;"
              + " GWT keeps them");
    }
  }

  public void gwt(Writer out, Terminal terminal) throws IOException {
    out.write(header);
    for (int i = 0; i < labels.size(); i++) {
      StringBuilder lines = new StringBuilder();
      for (int link = weights.rowStart(i); link < weights.rowStart(i + 1); link++) {
        lines
            .append(labels.get(i))
            .append(' ')
            .append(labels.get(weights.column(link)))
            .append(' ');
        CsvText.appendNumber(lines, weights.weight(link));
        lines.append('\n');
      }
      out.append(lines);
    }
    if (!labelled.islands().isEmpty()) {
      terminal.warn(
          "GWT counts the units without neighbours in its header, but has no line for them: "
              + WeightsReport.abbreviated(labelled.islands()));
    }
  }

  /** The table that gives each number's id. */
  public void ids(Writer out) throws IOException {
    out.write("number,unit\n");
    for (int i = 0; i < labels.size(); i++) {
      out.write(labels.get(i) + "," + CsvText.escape(labelled.units().get(i)) + "\n");
    }
  }

  private IntStream links(int unit) {
    return IntStream.range(weights.rowStart(unit), weights.rowStart(unit + 1));
  }
}
