package io.spillover.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.cli.BackupCommand;
import io.spillover.app.cli.BaseCommand;
import io.spillover.app.cli.DemoCommand;
import io.spillover.app.cli.ExportCommand;
import io.spillover.app.cli.FitCommand;
import io.spillover.app.cli.IngestCommand;
import io.spillover.app.cli.InitCommand;
import io.spillover.app.cli.ReplayCommand;
import io.spillover.app.cli.RestoreCommand;
import io.spillover.app.cli.RunCommand;
import io.spillover.app.cli.Signals;
import io.spillover.app.cli.SimulateCommand;
import io.spillover.app.cli.TailCommand;
import io.spillover.app.cli.ValidateCommand;
import io.spillover.app.cli.ViewCommand;
import io.spillover.app.cli.WeightsCommand;
import io.spillover.app.cli.options.ByteSize;
import io.spillover.study.Durations;
import io.spillover.study.Product;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code spillover} program. */
@Command(
    name = "spillover",
    description = "Keeps spatial-econometric models current as data arrive.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit status: 0 done; 1 a fit failed or records were rejected; 2 unusable arguments or study."
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          ValidateCommand.class,
          FitCommand.class,
          ViewCommand.class,
          ReplayCommand.class,
          RunCommand.class,
          IngestCommand.class,
          ExportCommand.class,
          TailCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          SimulateCommand.class,
          WeightsCommand.class,
          CommandLine.HelpCommand.class);

  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] arguments) {
    Signals.interruptOnStop(Thread.currentThread());
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        commandLine(arguments)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true);
    line.registerConverter(Duration.class, Main::duration);
    line.registerConverter(ByteSize.class, ByteSize::parse);
    line.setParameterExceptionHandler(
        (mistake, unused) -> {
          err.println("error: " + mistake.getMessage());
          CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err);
          err.println(
              "See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
          return BaseCommand.USAGE_ERROR;
        });
    try {
      if (arguments.length == 0) {
        line.usage(err);
        return BaseCommand.USAGE_ERROR;
      }
      return line.execute(arguments);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Setting up a command takes long, so the others are left out once the first argument names one.
   */
  static CommandLine commandLine(String... arguments) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(command -> arguments.length > 0 && isCommandNamed(command, arguments[0]))
            .toList();
    CommandLine line = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line;
  }

  private static boolean isCommandNamed(Class<?> type, String name) {
    Command command = type.getAnnotation(Command.class);
    return command.name().equals(name) && !command.helpCommand();
  }

  private static Duration duration(String text) {
    return Durations.parse(text)
        .orElseThrow(() -> new CommandLine.TypeConversionException(Durations.mistake(text)));
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(descriptor), UTF_8)));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"spillover " + Product.VERSION};
    }
  }
}
