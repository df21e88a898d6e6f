package io.spillover.study.evaluation;

import static java.util.stream.Collectors.joining;

import io.spillover.study.Words;
import io.spillover.study.expression.Quantity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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

  public int kept() {
    return kept;
  }

  /** The rows that were left out, for whatever reason. */
  public long dropped() {
    return incomplete + droppedIslands.rows() + selfDyads.rows();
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

  /** Sentences on why rows were left out, if any were. */
  public List<String> describeDropped() {
    List<String> sentences = new ArrayList<>();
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
