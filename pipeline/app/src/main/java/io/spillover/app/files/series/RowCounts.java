package io.spillover.app.files.series;

/**
 * What became of the rows of a series' files. {@code read + added} is the sum of the other counts.
 *
 * <p>Most rows give one record. A row gives several with {@code reverse} (one for each direction),
 * as a spell (one for each period) or in a wide file (one for each value), and each is then counted
 * by itself. A row that is filtered or rejected is left out whole, and counts once.
 *
 * @param read the rows below the headers, without empty lines and a wide file's footer
 * @param added the records beyond the first of rows that give several
 * @param filtered the rows that {@code where} leaves out, and those of a wide file that hold no
 *     value
 * @param unmatched the records that a recoding drops
 * @param unplaced the records that are dropped as lying outside every place
 * @param rejected the bad rows
 * @param replaced the records that are superseded, repeated or withdrawn, and the withdrawals
 * @param current the records that are in the series' tables
 */
public record RowCounts(
    long read,
    long added,
    long filtered,
    long unmatched,
    long unplaced,
    long rejected,
    long replaced,
    long current) {
  /** Of a series without files. */
  public static final RowCounts NONE = new RowCounts(0, 0, 0, 0, 0, 0, 0, 0);
}
