package io.spillover.app.files.releases;

import io.spillover.streams.client.InputHistory;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a record's key says of its file. A name that is used again for other rows starts a new
 * edition, and an edit of the file replaces only the last.
 *
 * @param file empty if the {@code ingest} that sent it did not name files
 * @param since when it was first sent; 0 for a file's first edition
 */
record Edition(String file, long since) {
  private static final Pattern LATER = Pattern.compile("(?s)(.*)@(\\d{13})");

  static Edition of(String key) {
    Matcher parts = LATER.matcher(key);
    return parts.matches()
        ? new Edition(parts.group(1), Long.parseLong(parts.group(2)))
        : new Edition(key, 0);
  }

  String key() {
    return since == 0 ? file : file + "@" + since;
  }

  boolean isNamed() {
    return !file.equals(InputHistory.UNNAMED_FILE);
  }
}
