package io.spillover.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** Reads what a {@link ByteWriter} wrote. */
public final class ByteReader {
  private final byte[] bytes;
  private int position;

  public ByteReader(byte[] bytes) {
    this.bytes = bytes;
  }

  public long varLong() {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
  }

  public int varInt() {
    return Math.toIntExact(varLong());
  }

  public boolean bool() {
    return varLong() != 0;
  }

  public double float64() {
    return Double.longBitsToDouble(Long.reverseBytes(varLong()));
  }

  public String string() {
    int length = varInt();
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }

  public byte[] sizedBytes() {
    int length = varInt();
    Objects.checkFromIndexSize(position, length, bytes.length);
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public boolean atEnd() {
    return position == bytes.length;
  }
}
