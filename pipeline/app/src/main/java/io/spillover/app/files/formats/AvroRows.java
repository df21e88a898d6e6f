package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** An Avro container file as rows: the names of its fields as line 0, then a record a line. */
final class AvroRows implements RawRows {
  static final TableFormat FORMAT =
      new TableFormat(
          "Avro",
          List.of("avro"),
          source -> source.start().startsWith("Obj\u0001"),
          AvroRows::open);

  private static final int MAX_BLOCK_BYTES = 200 << 20;

  private final String name;
  private final FileFormat format;
  private final DataFileStream<GenericRecord> records;
  private final List<String> columns;
  private long line = -1;

  private AvroRows(TableSource source, long count) throws IOException {
    name = source.name();
    format = source.finder().format();
    InputStream bytes = source.open();
    try {
      records =
          new DataFileStream<>(bytes, new GenericDatumReader<>(null, null, new GenericData()));
      columns = AvroFields.names(records.getSchema());
      source.expansion().claimCells(name, count, columns.size());
    } catch (IOException | RuntimeException | StackOverflowError e) {
      bytes.close();
      throw unreadable(name, e);
    }
  }

  private static TableFinder.Table open(TableSource source) {
    try (InputStream bytes = source.open()) {
      long count = countRecords(bytes);
      return new TableFinder.Table(source.name(), () -> new AvroRows(source, count));
    } catch (IOException | RuntimeException e) {
      throw unreadable(source.name(), e);
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    if (++line == 0) {
      return new Rows.Row(0, columns);
    }
    try {
      return records.hasNext()
          ? new Rows.Row(line, AvroFields.cells(records.next(), format))
          : null;
    } catch (RuntimeException | NoClassDefFoundError | StackOverflowError e) {
      throw unreadable(name + ":" + line, e);
    }
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(records);
  }

  /**
   * Passes over the blocks, each of which ends with the marker that ends the header. Avro's reader
   * allocates whatever size a block states, and takes a file that is cut short for one that has
   * ended.
   */
  private static long countRecords(InputStream bytes) throws IOException {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, null);
    in.skipFixed(DataFileConstants.MAGIC.length);
    GenericDatumReader.skip(Schema.createMap(Schema.create(Schema.Type.BYTES)), in);
    byte[] marker = marker(in);
    long total = 0;
    while (!in.isEnd()) {
      long count = in.readLong();
      long size = in.readLong();
      if (count < 0 || size < 0 || size > MAX_BLOCK_BYTES) {
        throw new IOException("a block is damaged, or larger than 200 MiB");
      }
      in.skipFixed((int) size);
      if (!Arrays.equals(marker(in), marker)) {
        throw new IOException("a block does not have the size that it states");
      }
      total = Math.addExact(total, count);
    }
    return total;
  }

  private static byte[] marker(BinaryDecoder in) throws IOException {
    byte[] marker = new byte[DataFileConstants.SYNC_SIZE];
    in.readFixed(marker);
    return marker;
  }

  /** The decoder recurses as deeply as the schema or the data nest. */
  private static UserError unreadable(String place, Throwable cause) {
    if (cause instanceof UserError refusal) {
      return refusal;
    }
    String problem =
        cause instanceof StackOverflowError
            ? "it nests too deeply"
            : cause instanceof EOFException ? "it is cut short" : Failures.rootMessage(cause);
    return new UserError(
        "%s: cannot be read as Avro (%s); give a whole file, uncompressed or in deflate, snappy, zstandard or bzip2"
            .formatted(place, problem),
        cause);
  }
}
