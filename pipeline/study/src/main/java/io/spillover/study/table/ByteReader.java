package io.spillover.study.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Reads what a {@link ByteWriter} wrote. */
public final class ByteReader {
  private final byte[] bytes;
  private int position;

  public ByteReader(byte[] bytes) {
    this.bytes = bytes;
  }

  public long whole() {
    long zigzag = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      zigzag |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return (zigzag >>> 1) ^ -(zigzag & 1);
      }
    }
  }

  public int integer() {
    return Math.toIntExact(whole());
  }

  public boolean flag() {
    return whole() != 0;
  }

  public double real() {
    return Double.longBitsToDouble(Long.reverseBytes(whole()));
  }

  public String text() {
    int length = integer();
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }

  public byte[] block() {
    int length = integer();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public boolean atEnd() {
    return position == bytes.length;
  }
}
