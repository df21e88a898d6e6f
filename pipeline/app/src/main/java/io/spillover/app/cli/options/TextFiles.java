package io.spillover.app.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Small files of settings, as editors save them. */
final class TextFiles {
  private TextFiles() {}

  /** UTF-8, or UTF-16 behind its byte-order mark. */
  static String decode(byte[] bytes) throws CharacterCodingException {
    boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
    String text =
        (wide ? StandardCharsets.UTF_16 : UTF_8)
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes))
            .toString();
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }
}
