package io.spillover.app;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;

/** A Markdown page, with what the manual's tests look for in it. */
record ManualPage(Path file, String text) {
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  /** A word of a shell command: in single quotes, in double quotes, or bare. */
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  static ManualPage read(String name) {
    Path file = ROOT.resolve(name);
    try {
      return new ManualPage(file, Files.readString(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The README and every page under docs/. */
  static List<ManualPage> all() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md"),
              files.map(Path::toString).filter(name -> name.endsWith(".md")).sorted())
          .map(ManualPage::read)
          .toList();
    }
  }

  /** A block's commands, each on one line. */
  static Stream<String> commands(FencedCodeBlock block) {
    return block.getLiteral().replace("\\\n", " ").lines();
  }

  /** A command's words without their quotes, up to a comment, a pipe or a redirection. */
  static List<String> words(String command) {
    return WORD.matcher(command)
        .results()
        .takeWhile(word -> !word.group().matches("[#|>&;].*"))
        .map(
            word ->
                word.group(3) == null
                    ? Objects.requireNonNullElse(word.group(1), word.group(2))
                    : word.group(3))
        .toList();
  }

  <T extends Node> Stream<T> nodes(Class<T> type) {
    return descendants(Parser.builder().build().parse(text))
        .filter(type::isInstance)
        .map(type::cast);
  }

  Stream<String> links() {
    return Stream.concat(
        nodes(Link.class).map(Link::getDestination), nodes(Image.class).map(Image::getDestination));
  }

  /** The headings' ids, as GitHub makes them. */
  List<String> anchors() {
    IdGenerator ids = IdGenerator.builder().build();
    return nodes(Heading.class)
        .map(
            heading ->
                ids.generateId(TextContentRenderer.builder().build().render(heading).strip()))
        .toList();
  }

  private static Stream<Node> descendants(Node node) {
    return Stream.concat(
        Stream.of(node),
        Stream.iterate(node.getFirstChild(), Objects::nonNull, Node::getNext)
            .flatMap(ManualPage::descendants));
  }

  @Override
  public String toString() {
    return ROOT.relativize(file).toString();
  }
}
