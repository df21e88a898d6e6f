package io.spillover.app.files.parquet;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;

/** Unpacks a page with the compression libraries that Kafka brings along. */
final class Codecs {
  private Codecs() {}

  /** The stored bytes from {@code from} on, which must unpack to just {@code size} bytes. */
  static byte[] unpack(CompressionCodec codec, byte[] stored, int from, int size)
      throws IOException {
    byte[] page = new byte[size];
    int length = stored.length - from;
    long unpacked =
        size == 0
            ? 0
            : switch (codec) {
              case UNCOMPRESSED -> {
                System.arraycopy(stored, from, page, 0, Math.min(length, size));
                yield length;
              }
              // The native code writes as many bytes as the data say, whatever room there is.
              case SNAPPY ->
                  Snappy.uncompressedLength(stored, from, length) == size
                      ? Snappy.uncompress(stored, from, length, page, 0)
                      : -1;
              case GZIP -> gunzip(new ByteArrayInputStream(stored, from, length), page);
              case ZSTD -> Zstd.decompressByteArray(page, 0, size, stored, from, length);
              case LZ4_RAW ->
                  LZ4Factory.safeInstance()
                      .safeDecompressor()
                      .decompress(stored, from, length, page, 0);
              case LZO, BROTLI, LZ4 ->
                  throw new IOException(
                      "it is compressed with "
                          + codec
                          + ", and only SNAPPY, GZIP, ZSTD and LZ4_RAW are read");
            };
    if (unpacked != size) {
      throw new IOException("a page does not have the size that it states");
    }
    return page;
  }

  private static int gunzip(InputStream stored, byte[] page) throws IOException {
    try (InputStream bytes = new GZIPInputStream(stored)) {
      int length = bytes.readNBytes(page, 0, page.length);
      return bytes.read() < 0 ? length : -1;
    }
  }
}
