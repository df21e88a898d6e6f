package io.spillover.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.schemas.Wire;
import io.spillover.spatial.Weights;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A program that was written against the last release must still compile, and still link. */
class ReleasedApiTest {
  private static final Path RELEASE = Path.of("../../compatibility/release");

  @TempDir private Path directory;

  @Test
  void shouldKeepTheLibrary() throws Exception {
    assertThat(losses(RELEASE.resolve("spatial.jar"), jarOf(Weights.class))).isEmpty();
  }

  @Test
  void shouldKeepTheSchemasClasses() throws Exception {
    assertThat(losses(RELEASE.resolve("schemas.jar"), jarOf(Wire.class))).isEmpty();
  }

  @ParameterizedTest(name = "{0} -> {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {} | class A {} | CLASS_LESS_ACCESSIBLE
          public class A { public static class B {} } | public class A {} | CLASS_REMOVED
          public class A { public A() {} public A(int x) {} } | public class A {} | CONSTRUCTOR_REMOVED
          public class A {} | public final class A {} | CLASS_NOW_NOT_EXTENDABLE
          public class A { public void f() {} } | public class A {} | METHOD_REMOVED
          public class A { public void f() {} } | public class A { void f() {} } | METHOD_LESS_ACCESSIBLE
          public class A { public void f(int x) {} } | public class A { public void f(long x) {} } | METHOD_REMOVED
          public class A { public void f() {} } | public class A { public void f() throws Exception {} } | METHOD_NOW_THROWS_CHECKED_EXCEPTION
          public interface A { int f(); } | public interface A { long f(); } | METHOD_RETURN_TYPE_CHANGED
          public interface A { Iterable<Long> f(); } | public interface A { Iterable<Byte> f(); } | METHOD_RETURN_TYPE_GENERICS_CHANGED
          public interface A { void f(Iterable<Long> x); } | public interface A { void f(Iterable<Byte> x); } | METHOD_PARAMETER_GENERICS_CHANGED
          public interface A {} | public interface A { void f(); } | METHOD_ADDED_TO_INTERFACE
          public interface A { default void f() {} } | public interface A { void f(); } | METHOD_NOW_ABSTRACT
          public record A(int x) {} | public record A(int x, int y) {} | CONSTRUCTOR_REMOVED
          public enum A { X, Y } | public enum A { X } | FIELD_REMOVED
          public class A implements Cloneable {} | public class A {} | INTERFACE_REMOVED
          """)
  void shouldNoticeALoss(String before, String after, String loss) throws IOException {
    assertThat(losses(compiled("before", before), compiled("after", after)))
        .anyMatch(line -> line.contains(loss));
  }

  @ParameterizedTest(name = "{0} -> {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {} | public class A { public void f() {} }
          public class A { public A() {} A(int x) {} void f() {} } interface B { class C {} } | public class A {}
          public interface A {} | public interface A { default void f() {} }
          public enum A { X } | public enum A { X, Y }
          public record A(int x) {} | public record A(int x, int y) { public A(int x) { this(x, 0); } }
          """)
  void shouldAllowAdditionsAndHiddenChanges(String before, String after) throws IOException {
    assertThat(losses(compiled("before", before), compiled("after", after))).isEmpty();
  }

  /** Each change that breaks source or binary compatibility, with its class and member. */
  private static List<String> losses(Path released, Path current) {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options
        .getClassPathEntries()
        .addAll(
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(
                    entry ->
                        entry.endsWith(".jar")
                            && !new File(entry).getName().startsWith("spillover-"))
                .toList());
    List<JApiClass> classes =
        new JarArchiveComparator(options)
            .compare(
                new JApiCmpArchive(released.toFile(), "released"),
                new JApiCmpArchive(current.toFile(), "current"));
    Set<String> open =
        classes.stream()
            .filter(type -> type.getOldClass().isPresent() && wasOpen(type))
            .map(JApiClass::getFullyQualifiedName)
            .filter(name -> !name.contains(".internal."))
            .collect(Collectors.toSet());
    assertThat(open).isNotEmpty();
    return classes.stream()
        .filter(type -> isReachable(type.getFullyQualifiedName(), open))
        .flatMap(ReleasedApiTest::ofClass)
        .toList();
  }

  /** A type within an interface is public, even if the interface is not. */
  private static boolean isReachable(String name, Set<String> open) {
    int nested = name.lastIndexOf('$');
    return open.contains(name) && (nested < 0 || isReachable(name.substring(0, nested), open));
  }

  /** A member that is new counts too, since it may be abstract. */
  private static boolean wasOpen(JApiHasAccessModifier element) {
    return element
        .getAccessModifier()
        .getOldModifier()
        .map(access -> access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED)
        .orElse(true);
  }

  private static Stream<String> ofClass(JApiClass type) {
    String name = type.getFullyQualifiedName();
    return Stream.of(
            losses(name, type),
            losses(name, type.getSuperclass()),
            type.getInterfaces().stream().flatMap(one -> losses(name, one)),
            members(type.getConstructors()).flatMap(one -> ofSignature(name, one)),
            members(type.getMethods()).flatMap(one -> ofSignature(name + "." + one.getName(), one)),
            members(type.getMethods())
                .flatMap(one -> losses(name + "." + one.getName(), one.getReturnType())),
            members(type.getFields()).flatMap(one -> losses(name + "." + one.getName(), one)))
        .flatMap(lines -> lines);
  }

  private static <T extends JApiHasAccessModifier> Stream<T> members(List<T> all) {
    return all.stream().filter(ReleasedApiTest::wasOpen);
  }

  private static Stream<String> ofSignature(String name, JApiBehavior member) {
    return Stream.<JApiCompatibility>concat(Stream.of(member), member.getParameters().stream())
        .flatMap(part -> losses(name, part));
  }

  /** japicmp allows a change of type arguments, but a caller would no longer compile. */
  private static Stream<String> losses(String name, JApiCompatibility element) {
    return element.getCompatibilityChanges().stream()
        .filter(
            change ->
                !change.isSourceCompatible()
                    || !change.isBinaryCompatible()
                    || change.getType().name().endsWith("GENERICS_CHANGED"))
        .map(change -> name + ": " + change.getType());
  }

  /** Before the package phase, Maven gives a module as a directory of classes. */
  private Path jarOf(Class<?> type) throws Exception {
    Path place = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    return Files.isDirectory(place) ? packed(place) : place;
  }

  private Path compiled(String name, String source) throws IOException {
    Path classes = Files.createDirectory(directory.resolve(name));
    run("javac", "-proc:none", Files.writeString(classes.resolve("A.java"), source).toString());
    return packed(classes);
  }

  private Path packed(Path classes) {
    Path jar = directory.resolve(classes.getFileName() + ".jar");
    run("jar", "--create", "--file", jar.toString(), "-C", classes.toString(), ".");
    return jar;
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }
}
