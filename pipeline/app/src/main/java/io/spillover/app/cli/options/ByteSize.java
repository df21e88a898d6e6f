package io.spillover.app.cli.options;

import io.spillover.study.Words;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** A number of bytes as users write it: {@code 512m}, {@code 2g}, {@code 1.5 GiB}. */
public record ByteSize(long bytes) {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([kmgt])(?:i?b?)", Pattern.CASE_INSENSITIVE);

  public static ByteSize parse(String text) {
    Matcher parts = FORM.matcher(text.equals("0") ? "0k" : text);
    if (!parts.matches()) {
      throw new CommandLine.TypeConversionException(
          Words.quote(text) + " is not a size; write one such as 512m or 2g");
    }
    int power = 1 + "kmgt".indexOf(parts.group(2).toLowerCase(Locale.ROOT));
    return new ByteSize(Math.round(Double.parseDouble(parts.group(1)) * (1L << (10 * power))));
  }
}
