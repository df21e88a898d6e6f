package io.spillover.app.weights;

import io.spillover.study.UserError;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;

/** Opens the text of a map or a weights file, plain or gzipped. */
final class FileText {
  private FileText() {}

  /** Bytes that are not text become U+FFFD, which no id may hold. */
  static BufferedReader open(Path file) throws IOException {
    InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
    try {
      bytes.mark(2);
      boolean gzipped = (bytes.read() | bytes.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      bytes.reset();
      BOMInputStream text =
          BOMInputStream.builder()
              .setInputStream(gzipped ? new GZIPInputStream(bytes) : bytes)
              .setByteOrderMarks(
                  ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
              .get();
      return new BufferedReader(
          new InputStreamReader(
              text,
              Charset.forName(Objects.requireNonNullElse(text.getBOMCharsetName(), "UTF-8"))));
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  static UserError unreadable(String place, Path file, IOException cause) {
    return new UserError(
        place + " " + file + " cannot be read; check its path and permissions", cause);
  }
}
