package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.spillover.app.Workspace;
import io.spillover.app.console.Terminal;
import io.spillover.app.drawing.MapShapes;
import io.spillover.app.service.DataDirectory;
import io.spillover.app.service.DiskSpace;
import io.spillover.app.service.HttpEndpoint;
import io.spillover.app.service.Service;
import io.spillover.app.service.Webhook;
import io.spillover.app.service.WebhookRequests;
import io.spillover.app.sources.TopicMapping;
import io.spillover.streams.Failures;
import io.spillover.streams.admin.PipelineSettings;
import io.spillover.streams.client.Connection;
import io.spillover.streams.compute.Budget;
import io.spillover.study.spec.Study;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.awaitility.core.ThrowingRunnable;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** One running service with a small study of every kind of result, shared by the test classes. */
final class LiveStudy implements AutoCloseable {
  static final String MARKUP = "<img/src=x/onerror=document.title=1>";
  static final String FORMULA = "=1+1";
  static final String LAST = "2002-02";
  static final List<String> UNITS =
      List.of(
          "MLI", "NER", "BFA", "TCD", "NGA", "CMR", "SDN", "ETH", "KEN", "SOM", FORMULA, MARKUP);

  private static final String STUDY =
      """
      study: simulated-world
      period: month
      from: 2001-07
      series:
        events: {shape: unit, kind: sum, file: units.csv, time: month, value: events}
        grievance: {shape: unit, kind: value, file: units.csv, time: month}
        rain: {shape: unit, kind: value, file: rain.csv, time: month, id: id, topic: raw.rain, format: json}
        border: {shape: undirected, kind: value, absent: zero, file: borders.csv}
        trade: {shape: directed, kind: value, file: trade.csv, time: month}
      variables:
        strain: grievance / 2
      lags:
        nearby: {of: events, form: monadic, weights: border}
      models:
        violence: {estimator: poisson, formula: events ~ strain + W(grievance), weights: border, window: 6}
        gravity: {estimator: ols, formula: log(trade) ~ origin(grievance) + border}
        broken: {estimator: ols, formula: events ~ log(0 * grievance)}
      scenarios:
        unrest: {model: violence, change: strain, units: [MLI], by: 1, draws: 50}
      moran:
        clustering: {of: log1p(events), weights: border}
      forecasts:
        next: {of: events, weights: border, window: 12, horizon: 2}
      alerts:
        spike: {kind: surge, forecast: next}
      """;

  final Workspace work;
  final Service service;
  final Site site;
  private final DataDirectory data = DataDirectory.temporary();

  /** Gives a test its parameter of this type, and stops the service when all tests have run. */
  static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == LiveStudy.class;
    }

    @Override
    public LiveStudy resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(LiveStudy.class, type -> new LiveStudy(), LiveStudy.class);
    }
  }

  private LiveStudy() {
    work = writeFiles(new Workspace(data.subdirectory("study")).study(STUDY));
    Study study = work.study();
    Terminal terminal =
        new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()));
    service =
        new Service(
            new HttpEndpoint("127.0.0.1", 0, null),
            new Dashboard(study, MapShapes.read(null, null, null), data.subdirectory("dashboard")),
            new DiskSpace(Path.of("."), 0));
    site = new Site(service.address());
    Connection connection =
        new Connection(service.startBroker(data.broker(), 0, terminal), Map.of());
    try (Admin admin = connection.admin()) {
      Failures.await(admin.createTopics(List.of(new NewTopic("raw.rain", 1, (short) 1))).all());
    }
    service.startPipeline(
        study,
        new PipelineSettings(
            connection,
            data.state(),
            data.instance(),
            2,
            null,
            PipelineSettings.Requests.NONE,
            Budget.NONE,
            false,
            TopicMapping.allOf(study, connection.formats(), terminal)),
        refit -> {},
        terminal);
    // Its alerts are long past, so none is posted.
    service.startWebhook(
        study,
        new Webhook(new WebhookRequests(service.address(), null, null, study.name()), terminal),
        data.instance(),
        terminal);
    ingest("--wait");
    work.fit();
    awaitView();
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .pollInSameThread()
        .untilAsserted(assertion);
  }

  /** Sends rows of {@code rain}, a series that nothing else depends on. */
  void rain(String rows) {
    work.csv("more.csv", "id,unit,month,rain " + rows);
    ingest("--series", "rain", work.path("more.csv").toString());
  }

  @Override
  public void close() {
    service.close();
    data.close();
  }

  private void ingest(String... options) {
    Workspace.Outcome outcome =
        work.run(
            "ingest",
            Stream.concat(
                    Stream.of(options),
                    Stream.of("--bootstrap-servers", service.connection().toString()))
                .toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  /** Waits until the service's view equals one that starts now, when the pipeline has settled. */
  private void awaitView() {
    try (StandbyDashboard witness =
        new StandbyDashboard(
            work.study(), MapShapes.read(null, null, null), data.subdirectory("witness"))) {
      witness.follow(service.connection());
      for (String route : List.of("api/fits", "api/impacts", "api/scores", "api/alerts.csv")) {
        eventually(
            () -> assertThat(site.get(route).body()).isEqualTo(witness.site.get(route).body()));
      }
      eventually(
          () ->
              assertThat(site.json("api/overview").get("layers"))
                  .isEqualTo(witness.site.json("api/overview").get("layers")));
    }
  }

  private static Workspace writeFiles(Workspace work) {
    RandomDataGenerator random = new RandomDataGenerator(6);
    StringBuilder units = new StringBuilder("unit,month,events,grievance\n");
    StringBuilder trade = new StringBuilder("source,target,month,trade\n");
    StringBuilder borders = new StringBuilder("source,target,border\n");
    for (int unit = 0; unit < UNITS.size(); unit++) {
      String id = UNITS.get(unit);
      borders.append(id + "," + UNITS.get((unit + 1) % UNITS.size()) + ",1\n");
      for (YearMonth month = YearMonth.of(2000, 1);
          !month.isAfter(YearMonth.parse(LAST));
          month = month.plusMonths(1)) {
        // The first units are a lasting hot spot, and the last one surges at the end.
        double grievance = (unit < 4 ? 3 : 0) + random.nextUniform(0, 1);
        boolean surge = id.equals(MARKUP) && month.toString().equals(LAST);
        units.append(
            id
                + ","
                + month
                + ","
                + (surge ? 90 : random.nextPoisson(Math.exp(grievance)))
                + ","
                + grievance
                + "\n");
        for (String partner : UNITS) {
          if (!partner.equals(id) && month.getYear() > 2000) {
            trade.append(
                id
                    + ","
                    + partner
                    + ","
                    + month
                    + ","
                    + Math.exp(grievance + random.nextGaussian())
                    + "\n");
          }
        }
      }
    }
    return work.write("units.csv", units.toString())
        .write("trade.csv", trade.toString())
        .write("borders.csv", borders.toString())
        .csv(
            "rain.csv",
            "id,unit,month,rain a,MLI,2001-07,5 b,NER,2001-07,4 c,MLI,2001-08,3 d,NER,2001-08,2");
  }
}
