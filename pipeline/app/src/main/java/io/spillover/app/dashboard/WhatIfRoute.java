package io.spillover.app.dashboard;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.spillover.app.copies.ResultStore;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Stamp;
import io.spillover.streams.Failures;
import io.spillover.streams.Topic;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultTable;
import io.spillover.study.spec.ScenarioSpec;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;

/** Runs a scenario on a model's latest fit, for the one who asks. Nothing is published. */
final class WhatIfRoute {
  private static final int MAX_BODY = 16 << 10;
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final Study study;
  private final OutputView view;
  private final Explorer explorer;
  private final Semaphore turn = new Semaphore(1);

  /** As {@link Pipeline#explore}. */
  interface Explorer {
    Optional<Result> explore(ScenarioSpec scenario, int period);
  }

  /** The CSV comes along, because a second run for a download might meet newer data. */
  record Answer(String model, Layer result, String csv) {}

  WhatIfRoute(Study study, OutputView view, Explorer explorer) {
    this.study = study;
    this.view = view;
    this.explorer = explorer;
  }

  void answer(Context request) throws IOException {
    requireSameOrigin(request);
    ScenarioSpec scenario = WhatIfRequest.parse(body(request)).toScenario(study, view.units());
    Stamp fit = latestFit(scenario.model().name());
    ResultTable table =
        explore(scenario, study.frequency().parse(fit.getPeriod().toString()).orElseThrow())
            .tables()
            .stream()
            .findFirst()
            .orElseThrow(
                () ->
                    unavailable(
                        "This instance does not have the fit's tables yet; try again shortly."));
    if (table.problem() != null) {
      throw new HttpError(HttpStatus.UNPROCESSABLE_CONTENT, table.problem());
    }
    Layer layer =
        Layer.of(
            new ResultStore.Excerpt(
                fit.getRevision(), fit.getState().toString(), List.of(), "", table));
    Responses.json(
        request, new Answer(scenario.model().name(), layer, layer.csv().collect(joining())));
  }

  /** A browser's own word comes first, since a proxy may have rewritten the host. */
  private static void requireSameOrigin(Context request) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    boolean same =
        site != null
            ? site.equals("same-origin")
            : origin == null
                || origin.replaceFirst("^https?://", "").equals(request.header("Host"));
    if (!same) {
      throw new HttpError(HttpStatus.FORBIDDEN, "A what-if cannot be asked from another site.");
    }
  }

  private static byte[] body(Context request) throws IOException {
    if (!requireNonNullElse(request.contentType(), "").matches("(?i)application/json\\s*(;.*)?")) {
      throw new HttpError(HttpStatus.UNSUPPORTED_MEDIA_TYPE, "Send the body as application/json.");
    }
    byte[] body = request.bodyInputStream().readNBytes(MAX_BODY + 1);
    if (body.length > MAX_BODY) {
      throw new HttpError(
          HttpStatus.CONTENT_TOO_LARGE,
          "The body passes 16 KiB; name fewer units, or none for all.");
    }
    return body;
  }

  private Stamp latestFit(String model) {
    ResultStore.Name name = new ResultStore.Name(Topic.REFITS, model);
    List<ResultStore.PeriodRevision> editions = view.results().revisions(name);
    for (int index = editions.size() - 1; index >= 0; index--) {
      for (SpecificRecord message : view.results().read(name, editions.get(index).period())) {
        if (message instanceof Refit refit && !refit.getCoefficients().isEmpty()) {
          return refit.getStamp();
        }
      }
    }
    throw new HttpError(HttpStatus.CONFLICT, "The model '" + model + "' has no fit yet.");
  }

  /** The turn ends with the work and not with the request, which may give up first. */
  private Result explore(ScenarioSpec scenario, int period) {
    if (!turn.tryAcquire()) {
      throw new HttpError(
          HttpStatus.TOO_MANY_REQUESTS, "Another what-if is running; try again shortly.");
    }
    FutureTask<Optional<Result>> work =
        new FutureTask<>(
            () -> {
              try {
                return explorer.explore(scenario, period);
              } finally {
                turn.release();
              }
            });
    Thread worker = new Thread(work, "spillover-what-if");
    worker.setDaemon(true);
    worker.start();
    try {
      return work.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
          .orElseThrow(
              () ->
                  unavailable(
                      "This instance holds no planner partition at present; try again shortly, or"
                          + " ask another instance."));
    } catch (TimeoutException e) {
      throw unavailable(
          "It took more than two minutes; ask for fewer draws, or add the scenario to the study.");
    } catch (ExecutionException e) {
      throw unavailable(
          "The tables could not be read (" + Failures.rootMessage(e) + "); try again shortly.");
    } catch (InterruptedException e) {
      throw Failures.cancelled(e);
    } finally {
      worker.interrupt();
    }
  }

  private static HttpError unavailable(String reason) {
    return new HttpError(HttpStatus.SERVICE_UNAVAILABLE, reason);
  }
}
