package io.spillover.app.files.parquet;

import io.spillover.app.files.TableLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;

/**
 * Checks the counts inside a page against the number of its values. The decoders allocate whatever
 * a count says, so that five damaged bytes could take gigabytes.
 */
final class PageCounts {
  /** Writers fill up their last block of values. */
  private static final int PADDING = 1 << 16;

  private static final int MAX_BLOCK = 32_000_000;

  private final int levelBits;
  private final int values;

  PageCounts(ColumnDescriptor column, int values) {
    levelBits = BytesUtils.getWidthFromMaxInt(column.getMaxDefinitionLevel());
    this.values = values;
  }

  /** Checks the definition levels at the start of a page, and returns what follows them. */
  ByteBuffer checkPrefixedLevels(ByteBuffer page, Encoding encoding) throws IOException {
    if (levelBits == 0) {
      return page;
    }
    if (encoding != Encoding.RLE) {
      return page.position((int) (((long) values * levelBits + 7) / 8)).slice();
    }
    int length = page.order(ByteOrder.LITTLE_ENDIAN).getInt();
    checkLevels(page.slice(Integer.BYTES, length));
    return page.position(Integer.BYTES + length).slice();
  }

  void checkLevels(ByteBuffer levels) throws IOException {
    checkRuns(ByteBufferInputStream.wrap(levels), levelBits);
  }

  @SuppressWarnings("deprecation") // Files of the format's first version have PLAIN_DICTIONARY.
  void checkValues(ByteBuffer bytes, Encoding encoding) throws IOException {
    if (!bytes.hasRemaining()) {
      return;
    }
    ByteBufferInputStream in = ByteBufferInputStream.wrap(bytes);
    switch (encoding) {
      case RLE_DICTIONARY, PLAIN_DICTIONARY -> checkRuns(in, in.read());
      case RLE -> {
        in.skipFully(Integer.BYTES);
        checkRuns(in, 1);
      }
      case DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY -> checkDeltas(in);
      case DELTA_BYTE_ARRAY -> {
        checkPrefixLengths(in);
        checkDeltas(in);
      }
      default -> {}
    }
  }

  /** A run repeats one value, or packs groups of eight; its header's lowest bit says which. */
  private void checkRuns(InputStream in, int bits) throws IOException {
    for (long seen = 0; seen < values && in.available() > 0; ) {
      int header = BytesUtils.readUnsignedVarInt(in);
      long length = Integer.toUnsignedLong(header) >>> 1;
      boolean packed = (header & 1) == 1;
      seen += packed ? check(8 * length) : length;
      in.skipNBytes(Math.min(in.available(), packed ? length * bits : (bits + 7) / 8));
    }
  }

  /** The header has the size of a block, its number of parts, and the number of values. */
  private int checkDeltas(ByteBufferInputStream in) throws IOException {
    in.mark(Integer.MAX_VALUE);
    check(BytesUtils.readUnsignedVarInt(in));
    check(BytesUtils.readUnsignedVarInt(in));
    int count = check(BytesUtils.readUnsignedVarInt(in));
    in.reset();
    return count;
  }

  private void checkPrefixLengths(ByteBufferInputStream in) throws IOException {
    int count = checkDeltas(in);
    DeltaBinaryPackingValuesReader lengths = new DeltaBinaryPackingValuesReader();
    lengths.initFromPage(values, in);
    for (int i = 0; i < count; i++) {
      if (lengths.readInteger() > TableLimits.MAX_ROW_CHARACTERS) {
        throw new IOException("a page states a text that is longer than the limit");
      }
    }
  }

  private int check(long count) throws IOException {
    if (count < 0 || count > Math.min(MAX_BLOCK, (long) values + PADDING)) {
      throw new IOException("a page states more values than it can have");
    }
    return (int) count;
  }
}
