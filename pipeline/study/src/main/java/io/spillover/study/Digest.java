package io.spillover.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** A fingerprint of a sequence of values: the first 128 bits of their SHA-256. */
public final class Digest {
  private final MessageDigest sha;

  public Digest() {
    try {
      sha = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  public static String of(Iterable<String> texts) {
    Digest digest = new Digest();
    texts.forEach(digest::add);
    return digest.hex();
  }

  public static String of(String... texts) {
    return of(Arrays.asList(texts));
  }

  public Digest add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public Digest add(byte[] bytes) {
    sha.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    sha.update(bytes);
    return this;
  }

  public String hex() {
    return HexFormat.of().formatHex(sha.digest(), 0, 16);
  }

  /**
   * Mixes {@link String#hashCode}, which the language fixes, so that like texts spread evenly under
   * any modulus. Not negative. Stored state depends on it.
   */
  public static int partitionHash(String text) {
    return (int) ((text.hashCode() * 0x9E3779B97F4A7C15L) >>> 33);
  }
}
