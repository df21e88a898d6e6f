package io.spillover.app.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.study.UserError;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Opens the text of a map or a weights file, plain or gzipped. */
public final class TextInput {
  private TextInput() {}

  public static InputStream bytes(Path file) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(Files.newInputStream(file));
    try {
      bytes.mark(2);
      boolean gzipped = (bytes.read() | bytes.read() << 8) == GZIPInputStream.GZIP_MAGIC;
      bytes.reset();
      if (!gzipped) {
        return bytes;
      }
      Expansion expansion = new Expansion(Files.size(file));
      if (!Files.isRegularFile(file)) {
        // A pipe can be read only once, and its size is not known.
        return expansion.limit(file.toString(), new GZIPInputStream(bytes), 0);
      }
      bytes.close();
      return expansion.gunzip(file.toString(), () -> Files.newInputStream(file));
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  /** A byte-order mark decides, then the study. Bytes that are not text fail the reading. */
  public static BufferedReader open(Path file, @Nullable Charset encoding) throws IOException {
    BOMInputStream text =
        BOMInputStream.builder()
            .setInputStream(bytes(file))
            .setByteOrderMarks(ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
            .get();
    Charset charset =
        text.hasBOM()
            ? Charset.forName(text.getBOMCharsetName())
            : Objects.requireNonNullElse(encoding, UTF_8);
    return new BufferedReader(new InputStreamReader(text, charset.newDecoder()));
  }

  public static UserError unreadable(String place, Path file, IOException cause) {
    return new UserError(
        place
            + " "
            + file
            + (cause instanceof CharacterCodingException
                ? " is not in UTF-8; save it so, or set 'encoding', as in windows-1252"
                : " cannot be read; check its path and permissions"),
        cause);
  }
}
