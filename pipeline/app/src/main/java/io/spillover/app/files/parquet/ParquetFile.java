package io.spillover.app.files.parquet;

import io.spillover.app.files.Expansion;
import io.spillover.app.files.TableLimits;
import io.spillover.study.series.FileFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/**
 * The footer of a Parquet file: its columns and its row groups. Apache Parquet's libraries decode
 * the footer and the values. Their own file reader is not used, since it needs Hadoop's classes,
 * loads a whole row group, and believes any size that a file states.
 */
public final class ParquetFile {
  /** The first and the last bytes of a file. */
  public static final String MAGIC = "PAR1";

  private static final int MAGIC_NUMBER = 0x31524150;
  private static final int MAX_FOOTER_BYTES = 64 << 20;
  private static final int MAX_DEPTH = 50;

  private final FileChannel file;
  private final long size;
  private final String name;
  private final FileFormat format;
  private final Expansion expansion;
  private final List<RowGroup> groups;
  private final List<ParquetColumn> columns = new ArrayList<>();
  private int chunks;
  private long nameCharacters;

  /** The caller closes the file. {@code name} is for messages. */
  public ParquetFile(FileChannel file, FileFormat format, Expansion expansion, String name)
      throws IOException {
    this.file = file;
    this.name = name;
    this.format = format;
    this.expansion = expansion;
    size = file.size();
    FileMetaData footer = readFooter();
    Iterator<SchemaElement> schema = footer.getSchema().iterator();
    addFields(schema, schema.next(), List.of(), 0, false);
    groups = footer.getRow_groups();
    long rows = 0;
    for (RowGroup group : groups) {
      if (group.getNum_rows() < 0 || group.getColumnsSize() != chunks) {
        throw new IOException("a row group does not fit the schema");
      }
      rows = Math.addExact(rows, group.getNum_rows());
    }
    expansion.claimCells(name, rows, columns.size());
    if (rows != footer.getNum_rows()) {
      throw new IOException("its row groups do not add up to the rows that it states");
    }
  }

  /** Lists and maps are left out, since they have no one value in a row. */
  public List<String> columnNames() {
    return columns.stream().map(ParquetColumn::name).toList();
  }

  /** A new pass over the rows. */
  public ParquetCursor cursor() {
    return new ParquetCursor(this, columns, groups.iterator());
  }

  String name() {
    return name;
  }

  long size() {
    return size;
  }

  /** Notes the size of the pages that a pass has unpacked so far. */
  void claimPages(long bytes) {
    expansion.claim(name + " (pages)", bytes, size);
  }

  byte[] read(long position, int length) throws IOException {
    if (position < 0 || length < 0 || position > size - length) {
      throw new IOException("it is cut short, or states a size that it does not have");
    }
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new IOException("it is cut short");
      }
    }
    return bytes.array();
  }

  private FileMetaData readFooter() throws IOException {
    ByteBuffer end = ByteBuffer.wrap(read(size - 8, 8)).order(ByteOrder.LITTLE_ENDIAN);
    int length = end.getInt();
    if (end.getInt() != MAGIC_NUMBER) {
      throw new IOException("it is cut short");
    }
    if (length <= 0 || length > MAX_FOOTER_BYTES) {
      throw new IOException("its footer is empty, or larger than 64 MiB");
    }
    return Util.readFileMetaData(new ByteArrayInputStream(read(size - 8 - length, length)), length);
  }

  /** The schema lists each field before those inside it. */
  private void addFields(
      Iterator<SchemaElement> schema,
      SchemaElement parent,
      List<String> path,
      int level,
      boolean repeated)
      throws IOException {
    for (int i = 0; i < parent.getNum_children(); i++) {
      if (!schema.hasNext() || path.size() == MAX_DEPTH) {
        throw new IOException(
            "its schema is cut short, or nests deeper than " + MAX_DEPTH + " levels");
      }
      SchemaElement field = schema.next();
      List<String> inner = new ArrayList<>(path);
      inner.add(field.getName());
      int innerLevel = level + (field.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
      boolean inList = repeated || field.getRepetition_type() == FieldRepetitionType.REPEATED;
      if (field.getNum_children() > 0 || !field.isSetType()) {
        addFields(schema, field, inner, innerLevel, inList);
        continue;
      }
      nameCharacters += inner.stream().mapToLong(String::length).sum();
      if (++chunks > TableLimits.MAX_COLUMNS || nameCharacters > TableLimits.MAX_ROW_CHARACTERS) {
        throw TableLimits.tooWide(name);
      }
      if (!inList) {
        columns.add(new ParquetColumn(inner, field, chunks - 1, innerLevel, format));
      }
    }
  }
}
