package io.spillover.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The product's version, which every result carries. */
public final class Product {
  public static final String VERSION = read();

  private Product() {}

  private static String read() {
    try (InputStream text = requireNonNull(Product.class.getResourceAsStream("version.txt"))) {
      return new String(text.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
