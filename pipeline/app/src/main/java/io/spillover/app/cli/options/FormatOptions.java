package io.spillover.app.cli.options;

import static java.util.stream.Collectors.joining;

import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WriterSchema;
import io.spillover.streams.wire.Formats;
import io.spillover.streams.wire.RegistrySettings;
import io.spillover.streams.wire.SchemaRegistry;
import io.spillover.streams.wire.WireFormat;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how messages are encoded. */
final class FormatOptions {
  @Option(
      names = "--input-format",
      paramLabel = "FORMAT",
      defaultValue = "single-object",
      description = "Of the input topic: single-object (default), confluent or plain.")
  private String input;

  @Option(
      names = "--output-format",
      paramLabel = "FORMAT",
      defaultValue = "single-object",
      description = "Of the other topics: single-object (default), confluent, plain or json.")
  private String output;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description = "For the confluent format. Its credentials go in --kafka-config.")
  private @Nullable String registry;

  @Option(
      names = "--writer-schema",
      paramLabel = "FILE",
      description = "An older or newer .avsc that single-object input may use. May be repeated.")
  private List<Path> writerSchemas = new ArrayList<>();

  Formats formats(Map<String, String> properties) {
    String urls = registry != null ? registry : properties.get(RegistrySettings.URL);
    return new Formats(
        format("--input-format", input, urls != null),
        format("--output-format", output, urls != null),
        urls == null ? null : new SchemaRegistry(RegistrySettings.of(urls, properties)),
        writerSchemas.stream().map(FormatOptions::writerSchema).toList());
  }

  private static WireFormat format(String option, String word, boolean hasRegistry) {
    List<WireFormat> allowed =
        Stream.of(WireFormat.values())
            .filter(one -> one != WireFormat.JSON || option.equals("--output-format"))
            .toList();
    Function<WireFormat, String> spelling = one -> Words.of(one).replace('_', '-');
    WireFormat format =
        allowed.stream()
            .filter(one -> spelling.apply(one).equalsIgnoreCase(word))
            .findFirst()
            .orElseThrow(
                () ->
                    new UserError(
                        option
                            + " is "
                            + Words.quote(word)
                            + "; give "
                            + allowed.stream()
                                .map(spelling)
                                .collect(joining(", "))
                                .replaceFirst(", (\\w+)$", " or $1")));
    if (format == WireFormat.CONFLUENT && !hasRegistry) {
      throw new UserError(
          option + " is confluent, which needs a registry; add --schema-registry URL");
    }
    return format;
  }

  private static WriterSchema writerSchema(Path file) {
    try {
      return WriterSchema.of(new Schema.Parser().parse(TextFiles.decode(Files.readAllBytes(file))));
    } catch (IOException | AvroRuntimeException e) {
      throw new UserError(
          "--writer-schema " + file + " cannot be read as an Avro schema; give an .avsc file", e);
    } catch (UnreadableMessageException e) {
      throw new UserError("--writer-schema " + file + ": " + e.getMessage(), e);
    }
  }
}
