package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import io.spillover.app.service.Webhook;
import io.spillover.study.spec.Study;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Where live alerts are posted. It is no key of the study, so that a study sends nothing by itself.
 */
public final class WebhookOptions {
  @Option(
      names = "--webhook",
      paramLabel = "URL",
      defaultValue = "${env:SPILLOVER_WEBHOOK}",
      description =
          "Post live alerts here. The variable SPILLOVER_WEBHOOK keeps a secret address out of the"
              + " process list.")
  private @Nullable String address;

  /** Checks the address, before anything starts. */
  public Optional<Webhook> webhook(Study study, Terminal terminal) {
    return Optional.ofNullable(address)
        .filter(text -> !text.isBlank())
        .map(text -> new Webhook(text, study, terminal));
  }
}
