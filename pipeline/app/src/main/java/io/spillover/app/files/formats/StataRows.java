package io.spillover.app.files.formats;

import io.spillover.app.files.cells.Dialect;
import io.spillover.app.files.stata.StataFile;
import io.spillover.streams.Failures;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Stata data set as rows: the names of its variables as line 0, then an observation a line. */
final class StataRows implements RawRows {
  static final TableFormat FORMAT =
      new TableFormat(
          "Stata", List.of("dta"), source -> StataFile.recognises(source.start()), StataRows::open);

  private final String name;
  private final StataFile file;

  /** The columns whose cells are their labels. */
  private final Set<Integer> labelled;

  private long line = -1;

  private StataRows(TableSource source, StataFile file) {
    name = source.name();
    this.file = file;
    labelled =
        Objects.requireNonNullElse(source.finder().format().labelled(), List.<String>of()).stream()
            .map(this::labelledColumn)
            .collect(Collectors.toSet());
  }

  private static TableFinder.Table open(TableSource source) throws IOException {
    FileChannel channel = source.finder().closeLater(FileChannel.open(source.file()));
    try {
      StataFile file = new StataFile(channel, source.finder().format(), source.name());
      return new TableFinder.Table(source.name(), () -> new StataRows(source, file));
    } catch (IOException e) {
      throw unreadable(source.name(), e);
    }
  }

  @Override
  public Rows.@Nullable Row next() {
    if (++line == 0) {
      return new Rows.Row(0, file.columns());
    }
    try {
      for (; line <= file.rows(); line++) {
        List<String> cells = file.row(line - 1);
        for (int column : labelled) {
          cells.set(column, file.labels(column).getOrDefault(cells.get(column), cells.get(column)));
        }
        if (!RawRows.isEmpty(cells)) {
          return new Rows.Row(line, cells);
        }
      }
      return null;
    } catch (IOException e) {
      throw unreadable(name + ":" + line, e);
    }
  }

  @Override
  public Map<String, String> labels(int column) {
    if (!labelled.contains(column)) {
      return file.labels(column);
    }
    // A label that several numbers share stands for none of them.
    Map<String, String> numbers = new HashMap<>();
    file.labels(column).forEach((number, label) -> numbers.merge(label, number, (a, b) -> label));
    return numbers;
  }

  @Override
  public Dialect dialect() {
    return Dialect.TYPED;
  }

  @Override
  public boolean namesColumns() {
    return true;
  }

  @Override
  public @Nullable Charset codePage() {
    return file.codePage();
  }

  /** The file stays open for other passes, until its finder closes it. */
  @Override
  public void close() {}

  private int labelledColumn(String variable) {
    int column = Header.find(file.columns(), variable, "labels: " + name);
    if (file.labels(column).isEmpty()) {
      throw new UserError(
          "%s has no value labels for %s; remove it from the key 'labels'"
              .formatted(name, Words.quote(variable)));
    }
    return column;
  }

  private static UserError unreadable(String place, IOException cause) {
    return new UserError(
        "%s: cannot be read as a Stata file (%s); get it again, or write it anew with Stata's 'saveold' or 'export delimited'"
            .formatted(place, Failures.rootMessage(cause)),
        cause);
  }
}
