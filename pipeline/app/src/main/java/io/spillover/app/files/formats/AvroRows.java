package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.series.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ObservableInputStream;
import org.jspecify.annotations.Nullable;

/** An Avro container file as rows: the names of its fields as line 0, then a record a line. */
final class AvroRows implements RawRows {
  static final TableFormat FORMAT =
      TableFormat.ofStream(
          "Avro", List.of("avro"), source -> source.start().startsWith("Obj\u0001"), AvroRows::new);

  private final String name;
  private final FileFormat format;
  private final GenericData model = new GenericData();
  private final Tail tail = new Tail();
  private final byte[] marker;
  private final DataFileStream<GenericRecord> records;
  private final List<String> columns;
  private long line = -1;

  private AvroRows(TableSource source, InputStream bytes) throws IOException {
    name = source.name();
    format = source.finder().format();
    try {
      marker = marker(bytes);
      records =
          new DataFileStream<>(
              new ObservableInputStream(bytes, tail), new GenericDatumReader<>(null, null, model));
      columns = AvroFields.names(records.getSchema());
    } catch (AvroRuntimeException e) {
      throw new IOException(e);
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    if (++line == 0) {
      return new Rows.Row(0, columns);
    }
    try {
      if (!records.hasNext()) {
        checkEnd();
        return null;
      }
      return new Rows.Row(line, AvroFields.cells(records.next(), format));
    } catch (UserError e) {
      throw e;
    } catch (RuntimeException | NoClassDefFoundError e) {
      throw new UserError(
          ("%s:%s: cannot be read as Avro (%s); give a whole file, uncompressed or in"
                  + " deflate, snappy, zstandard or bzip2")
              .formatted(name, line, Failures.rootMessage(e)),
          e);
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

  /** Avro's reader takes a file that is cut short for one that has ended. */
  private void checkEnd() {
    if (!Arrays.equals(tail.last, marker)) {
      throw new AvroRuntimeException("it is cut short");
    }
  }

  /** The bytes that end the header and every block. The stream is left where it was. */
  private static byte[] marker(InputStream bytes) throws IOException {
    bytes.mark(Integer.MAX_VALUE);
    BinaryDecoder header = DecoderFactory.get().directBinaryDecoder(bytes, null);
    header.skipFixed(DataFileConstants.MAGIC.length);
    GenericDatumReader.skip(Schema.createMap(Schema.create(Schema.Type.BYTES)), header);
    byte[] marker = bytes.readNBytes(DataFileConstants.SYNC_SIZE);
    bytes.reset();
    bytes.mark(0);
    return marker;
  }

  /** Keeps the last bytes read. A whole file ends with the marker that ends its header. */
  private static final class Tail extends ObservableInputStream.Observer {
    private final byte[] last = new byte[DataFileConstants.SYNC_SIZE];

    @Override
    public void data(int value) {
      data(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void data(byte[] buffer, int offset, int length) {
      int fresh = Math.min(length, last.length);
      System.arraycopy(last, fresh, last, 0, last.length - fresh);
      System.arraycopy(buffer, offset + length - fresh, last, last.length - fresh, fresh);
    }
  }
}
