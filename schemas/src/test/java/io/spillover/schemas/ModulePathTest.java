package io.spillover.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModulePathTest {
  /** Avro finds the generated classes, and their logical types, by reflection. */
  private static final String CLIENT =
      """
      import io.spillover.schemas.*;
      import org.apache.avro.specific.SpecificData;

      public class Client {
        public static void main(String[] arguments) throws Exception {
          Watermark sent = new Watermark("events", java.time.Instant.EPOCH, false);
          System.out.println("module " + Wire.class.getModule().getName());
          System.out.println("equal " + Wire.decode(Wire.encode(sent)).equals(sent));
          SpecificData model = SpecificData.getForClass(Watermark.class);
          System.out.println("model " + (model == sent.getSpecificData()));
        }
      }
      """;

  @Test
  void shouldEncodeAndDecodeAsANamedModule(@TempDir Path folder) throws Exception {
    String modules =
        Stream.concat(
                Stream.of("target/classes"),
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(
                        jar -> new File(jar).getName().matches("(avro|jackson|slf4j|jspecify)-.*")))
            .collect(joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-p",
                modules,
                "--add-modules",
                "io.spillover.schemas",
                Files.writeString(folder.resolve("Client.java"), CLIENT).toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output.lines()).contains("module io.spillover.schemas", "equal true", "model true");
  }
}
