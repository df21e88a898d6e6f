package io.spillover.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.spillover.study.UserError;
import io.spillover.study.evaluation.DataProblem;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, and the file handling that the tools share. */
@Command(
    name = "tools/run",
    description = "Makes the bundled data and the forecaster's prior; see tools/README.md.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    subcommands = {PriorCommand.class, WorldCommand.class, StatesCommand.class})
public final class Tools {
  static final JsonMapper JSON = new JsonMapper();

  private Tools() {}

  public static void main(String[] arguments) {
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            arguments));
  }

  static int run(PrintWriter out, PrintWriter messages, String... arguments) {
    return new CommandLine(new Tools())
        .setOut(out)
        .setErr(messages)
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> {
              if (!(failure instanceof UserError || failure instanceof DataProblem)) {
                throw failure;
              }
              messages.println("error: " + failure.getMessage());
              return CommandLine.ExitCode.USAGE;
            })
        .execute(arguments);
  }

  /** Reads a JSON file that has a list at {@code pointer}; {@code wanted} names such a file. */
  static JsonNode readJson(Path file, String pointer, String wanted) {
    try {
      JsonNode root = JSON.readTree(file.toFile());
      if (!root.at(pointer).isArray()) {
        throw new UserError(file + " has no list at " + pointer + "; give " + wanted);
      }
      return root;
    } catch (IOException e) {
      throw new UserError(file + " cannot be read as JSON; give " + wanted, e);
    }
  }

  /** Writes a table whose first line, a comment, says where it comes from. */
  static void writeCsv(Path file, String credit, String header, List<String> rows) {
    String comment = "# " + credit.replaceAll("\\R", " ");
    write(file, String.join("\n", comment, header, String.join("\n", rows), ""));
  }

  static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new UserError(file + " cannot be written; name a place that exists and is writable", e);
    }
  }
}
