package io.spillover.app.files.series;

import io.spillover.study.table.InputRecord;

/** Counts rows as they are read; {@link RowCounts} says what each count means. */
final class RowTally {
  private long read;
  private long added;
  private long filtered;
  private long unmatched;
  private long unplaced;
  private long rejected;
  private long records;
  private long impliedWithdrawals;

  void add(RowOutcome row) {
    // A point outside every place may leave a withdrawal of its id, which is not counted again.
    long withdrawals =
        row.unplaced == 0 ? 0 : row.records.stream().filter(InputRecord::deleted).count();
    long given = row.records.size() - withdrawals + row.unmatched + row.unplaced;
    impliedWithdrawals += withdrawals;
    read++;
    filtered += given == 0 ? 1 : 0;
    added += Math.max(0, given - 1);
    unmatched += row.unmatched;
    unplaced += row.unplaced;
    records += row.records.size();
  }

  /** Those that a row implies which has been counted as left out. */
  void addImpliedWithdrawals(int count) {
    records += count;
    impliedWithdrawals += count;
  }

  /** The records that rows give, without implied withdrawals. */
  long taken() {
    return records - impliedWithdrawals;
  }

  void addRejected() {
    read++;
    rejected++;
  }

  long read() {
    return read;
  }

  /** The rows that are neither filtered nor rejected. */
  long wanted() {
    return read - filtered - rejected;
  }

  long rejected() {
    return rejected;
  }

  long records() {
    return records;
  }

  RowCounts counts(long current) {
    return new RowCounts(
        read, added, filtered, unmatched, unplaced, rejected, taken() - current, current);
  }
}
