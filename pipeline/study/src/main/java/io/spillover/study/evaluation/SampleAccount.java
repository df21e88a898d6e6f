package io.spillover.study.evaluation;

import static java.util.stream.Collectors.joining;

import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.expression.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What became of the rows of a model's window. */
public final class SampleAccount {
  /** By the text of a quantity, the rows that it has no value for. */
  private final Map<String, Integer> missingByColumn = new LinkedHashMap<>();

  private final Map<String, RowTally> undefinedByColumn = new LinkedHashMap<>();
  private final RowTally lostResponses = new RowTally();
  private final RowTally islands = new RowTally();
  private final RowTally droppedIslands = new RowTally();
  private final RowTally selfDyads = new RowTally();
  private int kept;
  private int incomplete;
  private long nonZeroSelfDyads;
  private long unwanted;
  private List<String> unmatchedValues = List.of();
  private String pooled = "";

  public int kept() {
    return kept;
  }

  /** The rows that were left out, for whatever reason. */
  public long dropped() {
    return incomplete + droppedIslands.rows() + selfDyads.rows() + unwanted;
  }

  /** The rows in the sample that have no neighbour. */
  public RowTally islands() {
    return islands;
  }

  /** The self-dyads that have a record and were left out. */
  public RowTally selfDyads() {
    return selfDyads;
  }

  public long nonZeroSelfDyads() {
    return nonZeroSelfDyads;
  }

  /** The rows that have a response, but lack the data of a term although no gap is declared. */
  public RowTally lostResponses() {
    return lostResponses;
  }

  /** By the text of a quantity, the rows that have its data but no value, as with log(0). */
  public Map<String, RowTally> undefined() {
    return Collections.unmodifiableMap(undefinedByColumn);
  }

  /** Sentences on which periods and rows were left out, if any were. */
  public List<String> describeDropped() {
    List<String> sentences = new ArrayList<>();
    if (!pooled.isEmpty()) {
      sentences.add(pooled);
    }
    if (unwanted > 0) {
      sentences.add("Left out %s by 'where'.".formatted(Words.count(unwanted, "row")));
    }
    if (incomplete > 0) {
      sentences.add(
          "Dropped %s of %s rows for missing values: %s."
              .formatted(incomplete, kept + dropped(), describeMissing()));
    }
    if (!droppedIslands.isEmpty()) {
      sentences.add(
          "Dropped %s without a neighbour: %s."
              .formatted(
                  Words.count(droppedIslands.rows(), "row"),
                  Words.few(droppedIslands.names(), Words::quote)));
    }
    return sentences;
  }

  /** The values that the model's {@code where} names and no row has. */
  public List<String> unmatchedValues() {
    return unmatchedValues;
  }

  void setUnmatchedValues(List<String> values) {
    unmatchedValues = values;
  }

  void addUnwanted(int rows) {
    unwanted += rows;
  }

  /** Says which periods a window of all came to. */
  void setPooled(Frequency frequency, int[] periods) {
    int last = periods[periods.length - 1];
    List<String> lacking =
        IntStream.range(periods[0], last)
            .filter(period -> Arrays.binarySearch(periods, period) < 0)
            .mapToObj(frequency::label)
            .toList();
    pooled =
        "Pooled %s from %s on%s."
            .formatted(
                Words.count(periods.length, "period"),
                frequency.label(periods[0]),
                lacking.isEmpty()
                    ? ""
                    : "; a table is lacking for " + Words.few(lacking, text -> text));
  }

  private String describeMissing() {
    return missingByColumn.entrySet().stream()
        .map(column -> column.getKey() + " in " + column.getValue())
        .collect(joining(", "));
  }

  RowTally droppedIslands() {
    return droppedIslands;
  }

  RowTally undefined(Quantity quantity) {
    return undefinedByColumn.computeIfAbsent(quantity.text(), text -> new RowTally());
  }

  void addMissing(Quantity quantity, int rows) {
    missingByColumn.merge(quantity.text(), rows, Integer::sum);
  }

  void addNonZeroSelfDyads(long rows) {
    nonZeroSelfDyads += rows;
  }

  void addPeriod(int keptRows, int incompleteRows) {
    kept += keptRows;
    incomplete += incompleteRows;
  }
}
