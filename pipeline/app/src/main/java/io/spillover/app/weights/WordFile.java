package io.spillover.app.weights;

import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** A GAL or GWT file as lines of words. Its header is {@code n}, or {@code 0 n layer variable}. */
final class WordFile implements AutoCloseable {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^\\h\\v\\x1A]+");
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  private final LinkInput input;
  private final BufferedReader text;
  private long line;

  WordFile(LinkInput input) {
    this.input = input;
    try {
      text = FileText.open(input.path(), input.format().encoding());
    } catch (IOException e) {
      throw FileText.unreadable(input.place() + ":", input.path(), e);
    }
  }

  /** Reads the header, and returns the number of units that it states. */
  int header() {
    List<String> words = next();
    int units =
        words.size() == 1
            ? count(words.get(0))
            : words.size() > 1 && words.get(0).equals("0") ? count(words.get(1)) : -1;
    // A first link from a unit 0, with no header before it, has a number in the third place.
    if (units < 1 || (words.size() == 3 && !Double.isNaN(Words.number(words.get(2))))) {
      throw unexpected(
          words, "no header; start with the number of units, or with '0 49 layer variable'");
    }
    return units;
  }

  /** The words of the next line that has any; none at the end. */
  List<String> next() {
    try {
      for (String read = text.readLine(); read != null; read = text.readLine()) {
        line++;
        List<String> words =
            WORD.matcher(read)
                .results()
                .map(word -> word.group(word.group(1) == null ? 0 : 1))
                .toList();
        if (!words.isEmpty()) {
          return words;
        }
      }
      return List.of();
    } catch (IOException e) {
      throw FileText.unreadable(input.place() + ":", input.path(), e);
    }
  }

  long line() {
    return line;
  }

  String unit(String word) {
    return input.unit(line, word);
  }

  UserError unexpected(List<String> words, String problem) {
    return input.error(Math.max(1, line), Words.quote(String.join(" ", words)) + " is " + problem);
  }

  /** −1 if the word is no count. */
  static int count(String word) {
    return COUNT.matcher(word).matches() ? Integer.parseInt(word) : -1;
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
