package io.spillover.streams;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Removes directories that the product made. */
public final class Directories {
  private Directories() {}

  /** Returns a child of a directory, having deleted every other. */
  public static Path only(Path parent, String child) {
    try (Stream<Path> children = Files.list(Files.createDirectories(parent))) {
      children.filter(path -> !path.endsWith(child)).forEach(Directories::delete);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return parent.resolve(child);
  }

  /** Deletes a tree; links are removed, not followed. */
  public static void delete(Path root) {
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
