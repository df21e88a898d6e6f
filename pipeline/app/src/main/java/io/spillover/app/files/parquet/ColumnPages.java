package io.spillover.app.files.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, read from the file as they are needed. */
final class ColumnPages implements PageReader {
  /** A header is short, unless its statistics quote long values. */
  private static final int USUAL_HEADER_BYTES = 512;

  private static final int MAX_HEADER_BYTES = 32 << 20;

  private final ParquetFile file;
  private final ParquetCursor cursor;
  private final ColumnDescriptor column;
  private final ColumnMetaData chunk;
  private final @Nullable DictionaryPage dictionary;
  private long position;
  private long valuesLeft;
  private int heldBytes;

  ColumnPages(ParquetFile file, ParquetCursor cursor, ColumnDescriptor column, ColumnMetaData chunk)
      throws IOException {
    this.file = file;
    this.cursor = cursor;
    this.column = column;
    this.chunk = chunk;
    valuesLeft = chunk.getNum_values();
    // Some writers give 0 for no dictionary, and some give its offset as that of the data.
    long dictionaryAt = chunk.getDictionary_page_offset();
    long start =
        dictionaryAt > 0
            ? Math.min(dictionaryAt, chunk.getData_page_offset())
            : chunk.getData_page_offset();
    position = start;
    PageHeader first = readHeader();
    if (first.getType() == PageType.DICTIONARY_PAGE) {
      dictionary = dictionary(first);
    } else {
      dictionary = null;
      position = start;
    }
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    return dictionary;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public DataPage readPage() {
    try {
      while (true) {
        PageHeader header = readHeader();
        byte[] stored = readBody(header);
        if (header.getType() == PageType.DATA_PAGE
            && take(header.getData_page_header().getNum_values())) {
          return firstVersion(header, stored);
        }
        if (header.getType() == PageType.DATA_PAGE_V2
            && take(header.getData_page_header_v2().getNum_values())) {
          return secondVersion(header, stored);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DictionaryPage dictionary(PageHeader header) throws IOException {
    byte[] bytes =
        Codecs.unpack(chunk.getCodec(), readBody(header), 0, header.getUncompressed_page_size());
    heldBytes = 0;
    int count = header.getDictionary_page_header().getNum_values();
    if (count < 0 || count > bytes.length) {
      throw new IOException("a dictionary states more values than it has");
    }
    // Each value of text becomes an object.
    cursor.reserve((int) Math.min(Integer.MAX_VALUE, 32L * count), 0);
    return new DictionaryPage(BytesInput.from(bytes), count, Encoding.PLAIN);
  }

  /** Its levels are compressed along with its values. */
  private DataPage firstVersion(PageHeader header, byte[] stored) throws IOException {
    DataPageHeader page = header.getData_page_header();
    byte[] bytes = Codecs.unpack(chunk.getCodec(), stored, 0, header.getUncompressed_page_size());
    Encoding levels = encoding(page.getDefinition_level_encoding());
    Encoding values = encoding(page.getEncoding());
    PageCounts counts = new PageCounts(column, page.getNum_values());
    counts.checkValues(counts.checkPrefixedLevels(ByteBuffer.wrap(bytes), levels), values);
    return new DataPageV1(
        BytesInput.from(bytes),
        page.getNum_values(),
        bytes.length,
        null,
        Encoding.RLE,
        levels,
        values);
  }

  /** Its levels come first, and are never compressed. */
  private DataPage secondVersion(PageHeader header, byte[] stored) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    int repetition = page.getRepetition_levels_byte_length();
    int definition = page.getDefinition_levels_byte_length();
    ByteBuffer levels = ByteBuffer.wrap(stored, repetition, definition).slice();
    int start = repetition + definition;
    byte[] bytes =
        Codecs.unpack(
            page.isIs_compressed() ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED,
            stored,
            start,
            header.getUncompressed_page_size() - start);
    Encoding values = encoding(page.getEncoding());
    PageCounts counts = new PageCounts(column, page.getNum_values());
    counts.checkLevels(levels);
    counts.checkValues(ByteBuffer.wrap(bytes), values);
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.empty(),
        BytesInput.from(stored, repetition, definition),
        values,
        BytesInput.from(bytes),
        null);
  }

  /** Counts a page's values, and says whether it has any. */
  private boolean take(int values) throws IOException {
    if (values < 0 || values > valuesLeft) {
      throw new IOException("a page states more values than its column has");
    }
    valuesLeft -= values;
    return values > 0;
  }

  private PageHeader readHeader() throws IOException {
    for (int window = USUAL_HEADER_BYTES; ; window *= 16) {
      int length = (int) Math.min(window, file.size() - position);
      ByteArrayInputStream bytes = new ByteArrayInputStream(file.read(position, length));
      try {
        PageHeader header = Util.readPageHeader(bytes);
        position += length - bytes.available();
        return header;
      } catch (IOException e) {
        if (length < window || window >= MAX_HEADER_BYTES) {
          throw new IOException("the header of a page is damaged");
        }
      }
    }
  }

  private byte[] readBody(PageHeader header) throws IOException {
    if (header.getUncompressed_page_size() < 0 || header.getCompressed_page_size() < 0) {
      throw new IOException("a page has a negative size");
    }
    int size = Math.max(header.getUncompressed_page_size(), header.getCompressed_page_size());
    cursor.reserve(size, heldBytes);
    heldBytes = size;
    byte[] stored = file.read(position, header.getCompressed_page_size());
    position += stored.length;
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw new IOException("a page does not match its checksum");
      }
    }
    return stored;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
