package io.spillover.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Writes the compact binary forms of stored data; {@link ByteReader} reads them back. */
public final class ByteWriter {
  private byte[] bytes = new byte[64];
  private int size;

  /** A zigzag varint: small magnitudes of either sign are short. */
  public ByteWriter varLong(long value) {
    reserve(10);
    long rest = (value << 1) ^ (value >> 63);
    while ((rest & ~0x7FL) != 0) {
      bytes[size++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  public ByteWriter bool(boolean value) {
    return varLong(value ? 1 : 0);
  }

  /** Bytes reversed, so that counts and round numbers, whose low bits are 0, are short. */
  public ByteWriter float64(double value) {
    return varLong(Long.reverseBytes(Double.doubleToLongBits(value)));
  }

  public ByteWriter string(String value) {
    return sizedBytes(value.getBytes(UTF_8));
  }

  /** Bytes with their length. */
  public ByteWriter sizedBytes(byte[] value) {
    return varLong(value.length).raw(value);
  }

  /** Bytes alone. */
  public ByteWriter raw(byte[] value) {
    reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  public int size() {
    return size;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 2));
    }
  }
}
