package io.spillover.app.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.spillover.app.console.Terminal;
import io.spillover.schemas.Alert;
import io.spillover.streams.Failures;
import io.spillover.study.Digest;
import io.spillover.study.UserError;
import io.spillover.study.spec.Study;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Posts alert events as JSON. Only a 2xx answer counts as delivered. */
public final class Webhook implements Predicate<Alert> {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final URI address;
  private final String study;
  private final Terminal terminal;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private boolean failing;

  /** The address may hold a secret, so no message repeats more of it than the host. */
  public Webhook(String address, Study study, Terminal terminal) {
    try {
      this.address = HttpRequest.newBuilder(new URI(address)).build().uri();
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw new UserError(
          "the webhook is not an http or https address; write it like https://example.org/alerts");
    }
    this.study = study.name();
    this.terminal = terminal;
  }

  @Override
  public boolean test(Alert alert) {
    String problem = post(alert);
    if (problem != null && !failing) {
      terminal.warn(
          "the webhook at "
              + address.getHost()
              + " "
              + problem
              + "; alerts are kept, and sent when it takes them");
    } else if (problem == null && failing) {
      terminal.note("The webhook at " + address.getHost() + " takes alerts again.");
    }
    failing = problem != null;
    return !failing;
  }

  private @Nullable String post(Alert alert) {
    HttpRequest request =
        HttpRequest.newBuilder(address)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header(
                "Idempotency-Key",
                Digest.of(study, alert.getId().toString(), Long.toString(alert.getRevision())))
            .POST(HttpRequest.BodyPublishers.ofString(AvroJson.object(alert), UTF_8))
            .build();
    // The request's own timeout ends with the headers; this one also covers a body that never ends.
    Future<HttpResponse<Void>> answer =
        client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
    try {
      int status = answer.get(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS).statusCode();
      return status / 100 == 2 ? null : "answers " + status;
    } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
      return "does not answer";
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    } finally {
      answer.cancel(true);
    }
  }
}
