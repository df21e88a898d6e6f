package io.spillover.app.weights;

import io.spillover.app.files.BoundedText;
import io.spillover.app.files.TextInput;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;

/** A GAL or GWT file as lines of tokens. Its header is {@code n}, or {@code 0 n layer variable}. */
final class TokenFile implements AutoCloseable {
  private static final Pattern TOKEN = Pattern.compile("\"([^\"]*)\"|[^\\h\\v\\x1A]+");
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}");

  private final LinkInput input;
  private final BoundedText bounded;
  private final BufferedReader text;
  private long line;

  TokenFile(LinkInput input) {
    this.input = input;
    try {
      bounded =
          new BoundedText(
              TextInput.open(input.path(), input.format().encoding()),
              ' ',
              () -> input.path() + ":" + (line + 1));
      text = new BufferedReader(bounded);
    } catch (IOException e) {
      throw TextInput.unreadable(input.place() + ":", input.path(), e);
    }
  }

  /** Reads the header, and returns the number of units that it states. */
  int header() {
    List<String> tokens = next();
    int units =
        tokens.size() == 1
            ? count(tokens.get(0))
            : tokens.size() > 1 && tokens.get(0).equals("0") ? count(tokens.get(1)) : -1;
    // A first link from a unit 0, with no header before it, has a number in the third place.
    if (units < 1 || (tokens.size() == 3 && !Double.isNaN(Words.number(tokens.get(2))))) {
      throw unexpected(
          tokens, "no header; start with the number of units, or with '0 49 layer variable'");
    }
    return units;
  }

  /** The tokens of the next line that has any; none at the end. */
  List<String> next() {
    try {
      for (String read = text.readLine(); read != null; read = text.readLine()) {
        line++;
        bounded.startRow();
        List<String> tokens =
            TOKEN
                .matcher(read)
                .results()
                .map(token -> token.group(token.group(1) == null ? 0 : 1))
                .toList();
        if (!tokens.isEmpty()) {
          return tokens;
        }
      }
      return List.of();
    } catch (IOException e) {
      throw TextInput.unreadable(input.place() + ":", input.path(), e);
    }
  }

  long line() {
    return line;
  }

  String unit(String token) {
    return input.unit(line, token);
  }

  UserError unexpected(List<String> tokens, String problem) {
    return input.error(Math.max(1, line), Words.quote(String.join(" ", tokens)) + " is " + problem);
  }

  /** −1 if the token is not a count. */
  static int count(String token) {
    return COUNT.matcher(token).matches() ? Integer.parseInt(token) : -1;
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
