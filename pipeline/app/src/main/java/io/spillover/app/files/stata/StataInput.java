package io.spillover.app.files.stata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** A buffered position in a file. No length is believed that reaches past the file's end. */
final class StataInput {
  private final FileChannel file;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14).limit(0);
  private long bufferStart;

  StataInput(FileChannel file) throws IOException {
    this.file = file;
    size = file.size();
  }

  /** Another position in the same file, which moves on its own. */
  StataInput at(long position) throws IOException {
    StataInput other = new StataInput(file);
    other.order(buffer.order());
    other.seek(position);
    return other;
  }

  void order(ByteOrder order) {
    buffer.order(order);
  }

  long position() {
    return bufferStart + buffer.position();
  }

  long remaining() {
    return size - position();
  }

  void seek(long position) {
    if (position >= bufferStart && position <= bufferStart + buffer.limit()) {
      buffer.position((int) (position - bufferStart));
    } else {
      bufferStart = position;
      buffer.limit(0);
    }
  }

  void skip(long length) throws IOException {
    require(length);
    seek(position() + length);
  }

  /** An unsigned number of up to eight bytes, in the file's byte order. */
  long unsigned(int length) throws IOException {
    ByteBuffer bytes = take(length);
    boolean big = bytes.order().equals(ByteOrder.BIG_ENDIAN);
    long number = 0;
    for (int i = 0; i < length; i++) {
      number |= (bytes.get() & 0xFFL) << (8 * (big ? length - 1 - i : i));
    }
    return number;
  }

  byte[] bytes(int length) throws IOException {
    require(length);
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; done += buffer.capacity()) {
      int part = Math.min(length - done, buffer.capacity());
      take(part).get(bytes, done, part);
    }
    return bytes;
  }

  /** Passes a marker such as {@code <data>} if it comes next. */
  boolean accept(String marker) throws IOException {
    long start = position();
    if (remaining() >= marker.length()
        && new String(bytes(marker.length()), ISO_8859_1).equals(marker)) {
      return true;
    }
    seek(start);
    return false;
  }

  void expect(String marker) throws IOException {
    require(marker.length());
    if (!accept(marker)) {
      throw new IOException("byte " + position() + " is not the start of " + marker);
    }
  }

  /** The buffer, with at least so many bytes to get. They must be few. */
  ByteBuffer take(int length) throws IOException {
    if (buffer.remaining() < length) {
      bufferStart = position();
      buffer.compact();
      while (buffer.position() < length) {
        if (file.read(buffer, bufferStart + buffer.position()) < 0) {
          throw cutShort();
        }
      }
      buffer.flip();
    }
    return buffer;
  }

  private void require(long length) throws IOException {
    if (length < 0 || length > remaining()) {
      throw cutShort();
    }
  }

  private static IOException cutShort() {
    return new IOException("it is cut short, or states a size that it does not have");
  }
}
