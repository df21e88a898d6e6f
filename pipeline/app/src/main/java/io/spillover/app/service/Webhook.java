package io.spillover.app.service;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.spillover.app.console.Terminal;
import io.spillover.schemas.Alert;
import io.spillover.streams.Failures;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Posts alert events as JSON. Only a 2xx answer counts as delivered. */
public final class Webhook implements Predicate<Alert>, MeterBinder {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private final WebhookRequests requests;
  private final Terminal terminal;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(CONNECT_TIMEOUT)
          .build();
  private final AtomicLong delivered = new AtomicLong();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicLong unreachable = new AtomicLong();
  private @Nullable String lastProblem;

  public Webhook(WebhookRequests requests, Terminal terminal) {
    this.requests = requests;
    this.terminal = terminal;
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Map.of("delivered", delivered, "refused", refused, "unreachable", unreachable)
        .forEach(
            (outcome, count) ->
                FunctionCounter.builder("spillover.webhook.deliveries", count, AtomicLong::get)
                    .description("Attempts to post an alert, by how they ended")
                    .tag("outcome", outcome)
                    .register(registry));
  }

  @Override
  public boolean test(Alert alert) {
    String problem = post(alert);
    if (problem != null && !problem.equals(lastProblem)) {
      terminal.warn(
          "the webhook at "
              + requests.host()
              + " "
              + problem
              + "; alerts are kept, and sent when it takes them");
    } else if (problem == null && lastProblem != null) {
      terminal.note("The webhook at " + requests.host() + " takes alerts again.");
    }
    lastProblem = problem;
    return problem == null;
  }

  private @Nullable String post(Alert alert) {
    // A request's own timeout ends with the headers; this one also covers a body that never ends.
    Future<HttpResponse<Void>> answer =
        client.sendAsync(requests.of(alert, Instant.now()), HttpResponse.BodyHandlers.discarding());
    try {
      int status = answer.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS).statusCode();
      boolean taken = status / 100 == 2;
      (taken ? delivered : refused).incrementAndGet();
      return taken ? null : "answers " + status;
    } catch (ExecutionException | TimeoutException e) {
      unreachable.incrementAndGet();
      return e.getCause() instanceof SSLException
          ? "fails the TLS handshake, perhaps for its certificate"
          : "does not answer";
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    } finally {
      answer.cancel(true);
    }
  }
}
