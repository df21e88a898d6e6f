package io.spillover.app.files.ingest;

import io.spillover.streams.client.InputHistory;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file that a record's Kafka key names. Using a file's name again for other rows starts a new
 * version, and an edit of the file replaces only the last version.
 *
 * @param file empty if the {@code ingest} that sent it did not name files
 * @param since when it was first sent; 0 for a file's first version
 */
record FileVersion(String file, long since) {
  private static final Pattern KEY_WITH_TIME = Pattern.compile("(?s)(.*)@(\\d{13})");

  static FileVersion of(String key) {
    Matcher parts = KEY_WITH_TIME.matcher(key);
    return parts.matches()
        ? new FileVersion(parts.group(1), Long.parseLong(parts.group(2)))
        : new FileVersion(key, 0);
  }

  String key() {
    return since == 0 ? file : file + "@" + since;
  }

  boolean hasFileName() {
    return !file.equals(InputHistory.UNNAMED_FILE);
  }
}
