package io.spillover.app.files.stata;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.study.Ids;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file's strings. From format 118 on they are UTF-8. Older files do not say, so a string
 * that is not valid UTF-8 is taken for Windows-1252.
 */
final class StataText {
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private final @Nullable Charset given;
  private final boolean unicode;
  private @Nullable Charset codePage;

  StataText(@Nullable Charset given, boolean unicode) {
    this.given = given;
    this.unicode = unicode;
  }

  String decode(byte[] bytes) {
    return decode(bytes, 0);
  }

  /** Up to the first zero. What follows it in a field of fixed width is left over from before. */
  String decode(byte[] bytes, int from) {
    int length = 0;
    while (from + length < bytes.length && bytes[from + length] != 0) {
      length++;
    }
    String text = new String(bytes, from, length, given != null && !unicode ? given : UTF_8);
    if (text.indexOf('\uFFFD') >= 0 && (given != null || !unicode)) {
      codePage = given != null ? given : WINDOWS;
      text = new String(bytes, from, length, codePage);
    }
    return Ids.trim(text);
  }

  /** The encoding that stood in for UTF-8, if any string needed one. */
  @Nullable Charset codePage() {
    return codePage;
  }
}
