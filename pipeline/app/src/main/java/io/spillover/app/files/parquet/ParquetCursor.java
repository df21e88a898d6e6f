package io.spillover.app.files.parquet;

import io.spillover.app.files.TableLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a file. It holds one page and one dictionary of each column. */
public final class ParquetCursor {
  private static final long MAX_HELD_BYTES = 512L << 20;

  /** Values are taken from the reader, which then has no use for a converter. */
  private static final PrimitiveConverter UNUSED = new PrimitiveConverter() {};

  private final ParquetFile file;
  private final List<ParquetColumn> columns;
  private final Iterator<RowGroup> groups;
  private final List<ColumnReader> readers = new ArrayList<>();
  private long rowsLeft;
  private long row;
  private long heldBytes;
  private long unpackedBytes;

  ParquetCursor(ParquetFile file, List<ParquetColumn> columns, Iterator<RowGroup> groups) {
    this.file = file;
    this.columns = columns;
    this.groups = groups;
  }

  /** The next row's cells; null at the end. Damage may also show as an unchecked exception. */
  public @Nullable List<String> next() throws IOException {
    while (rowsLeft == 0) {
      if (!groups.hasNext() || columns.isEmpty()) {
        return null;
      }
      start(groups.next());
    }
    rowsLeft--;
    row++;
    List<String> cells = new ArrayList<>(columns.size());
    long characters = 0;
    for (int i = 0; i < columns.size(); i++) {
      String cell = columns.get(i).cell(readers.get(i));
      characters += cell.length();
      if (characters > TableLimits.MAX_ROW_CHARACTERS) {
        throw TableLimits.tooLong(file.name() + ":" + row);
      }
      cells.add(cell);
      readers.get(i).consume();
    }
    return cells;
  }

  /** Accounts for a page before it is unpacked, in place of one that is no longer held. */
  void reserve(int bytes, int released) throws IOException {
    heldBytes += bytes - released;
    unpackedBytes += bytes;
    file.claimPages(unpackedBytes);
    if (heldBytes > MAX_HELD_BYTES) {
      throw new IOException(
          "its pages take more than 512 MiB at once, so it needs smaller row groups");
    }
  }

  private void start(RowGroup group) throws IOException {
    readers.clear();
    heldBytes = 0;
    rowsLeft = group.getNum_rows();
    for (int i = 0; i < columns.size() && rowsLeft > 0; i++) {
      ParquetColumn column = columns.get(i);
      ColumnChunk chunk = group.getColumns().get(column.chunk());
      if (!chunk.isSetMeta_data()
          || chunk.isSetCrypto_metadata()
          || (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty())) {
        throw new IOException("a column is encrypted, or is in another file");
      }
      if (chunk.getMeta_data().getNum_values() != rowsLeft) {
        throw new IOException("a column does not have a value for each row");
      }
      ColumnPages pages = new ColumnPages(file, this, column.descriptor(), chunk.getMeta_data());
      readers.add(new ColumnReaderImpl(column.descriptor(), pages, UNUSED, null));
    }
  }
}
