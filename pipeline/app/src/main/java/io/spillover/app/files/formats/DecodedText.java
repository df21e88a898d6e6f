package io.spillover.app.files.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a stream whose encoding may be unknown. A byte-order mark decides, then the study,
 * then the zeros of UTF-16. Otherwise the choice between UTF-8 and Windows-1252 waits for the first
 * byte that is not ASCII, however deep in the file. Broken text becomes U+FFFD, which no id or
 * number may hold.
 */
final class DecodedText extends Reader {
  private static final int WINDOW = 1 << 16;
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final BufferedInputStream bytes;
  private final byte[] window = new byte[WINDOW];
  private @Nullable Charset charset;
  private @Nullable Reader decoder;

  DecodedText(InputStream stream, @Nullable Charset given) throws IOException {
    BOMInputStream marked =
        BOMInputStream.builder()
            .setInputStream(stream)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    bytes = new BufferedInputStream(marked, WINDOW);
    charset = marked.hasBOM() ? Charset.forName(marked.getBOMCharsetName()) : given;
    if (charset == null) {
      charset = wideCharset(peek(256));
    }
  }

  @Nullable Charset codePage() {
    return charset == null || charset.name().startsWith("UTF") ? null : charset;
  }

  @Override
  public int read(char[] text, int offset, int length) throws IOException {
    if (charset == null) {
      int count = peek(Math.min(length, WINDOW));
      int ascii = 0;
      for (; ascii < count && window[ascii] >= 0; ascii++) {
        text[offset + ascii] = (char) window[ascii];
      }
      bytes.skipNBytes(ascii);
      if (ascii > 0 || length == 0) {
        return ascii;
      }
      charset = count == 0 || isMostlyUtf8(peek(WINDOW)) ? UTF_8 : WINDOWS;
    }
    if (decoder == null) {
      decoder = new InputStreamReader(bytes, charset);
    }
    return decoder.read(text, offset, length);
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private int peek(int length) throws IOException {
    bytes.mark(length);
    int count = bytes.readNBytes(window, 0, length);
    bytes.reset();
    return count;
  }

  private @Nullable Charset wideCharset(int count) {
    int[] zeros = new int[2];
    for (int i = 0; i < count; i++) {
      zeros[i % 2] += window[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) * 4 <= count || Math.min(zeros[0], zeros[1]) * 16 > count) {
      return null;
    }
    return zeros[1] > zeros[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  /** Text in a code page is hardly ever valid UTF-8 by chance. */
  private boolean isMostlyUtf8(int count) {
    return new String(window, 0, count, UTF_8)
            .chars()
            .map(c -> c == '\uFFFD' ? -1 : c > 0x7F ? 1 : 0)
            .sum()
        >= 0;
  }
}
