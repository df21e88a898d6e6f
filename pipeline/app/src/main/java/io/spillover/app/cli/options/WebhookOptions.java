package io.spillover.app.cli.options;

import io.spillover.app.console.Terminal;
import io.spillover.app.service.Webhook;
import io.spillover.app.service.WebhookRequests;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Where live alerts are posted. It is no key of the study, so that a study sends nothing by itself.
 */
public final class WebhookOptions {
  private static final String AUTHORIZATION_VARIABLE = "SPILLOVER_WEBHOOK_AUTHORIZATION";
  private static final String SECRET_VARIABLE = "SPILLOVER_WEBHOOK_SECRET";

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      defaultValue = "${env:SPILLOVER_WEBHOOK}",
      description =
          "Post live alerts here. The variable SPILLOVER_WEBHOOK keeps a secret address out of the"
              + " process list.")
  private @Nullable String address;

  @Option(
      names = "--webhook-authorization-file",
      paramLabel = "FILE",
      description =
          "Holds the webhook's Authorization header, such as 'Bearer TOKEN' (default: the variable "
              + AUTHORIZATION_VARIABLE
              + ").")
  private @Nullable Path authorizationFile;

  @Option(
      names = "--webhook-secret-file",
      paramLabel = "FILE",
      description =
          "Holds the key with which posts are signed (default: the variable "
              + SECRET_VARIABLE
              + ").")
  private @Nullable Path secretFile;

  /** Checks the address and the secrets, before anything starts. */
  public Optional<Webhook> webhook(Study study, Terminal terminal) {
    if (address == null || address.isBlank()) {
      if (authorizationFile != null || secretFile != null) {
        throw new UserError(
            "a webhook's secret is given, but no address; add --webhook or set SPILLOVER_WEBHOOK");
      }
      return Optional.empty();
    }
    String authorization =
        Secrets.optional("--webhook-authorization-file", authorizationFile, AUTHORIZATION_VARIABLE);
    if (authorization != null && !authorization.matches("[ -~]+")) {
      throw new UserError(
          "the header in %s is not one line of ASCII text; write it like 'Bearer TOKEN'"
              .formatted(authorizationFile == null ? AUTHORIZATION_VARIABLE : authorizationFile));
    }
    String secret = Secrets.key("secret", "--webhook-secret-file", secretFile, SECRET_VARIABLE);
    return Optional.of(
        new Webhook(
            new WebhookRequests(address.strip(), authorization, secret, study.name()), terminal));
  }
}
