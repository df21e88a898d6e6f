package io.spillover.app.dashboard;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.spillover.app.copies.ResultStore;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.Refit;
import io.spillover.schemas.StatisticEntry;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Term;
import io.spillover.streams.Topic;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.spec.ModelSpec;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The gauges of one model's latest fitted period. The period is a value and never a label, and
 * dummies are left out since their names hold units and periods.
 */
final class ModelGauges {
  private static final Set<String> SPATIAL_PARAMETERS =
      Set.of("spatial_lag", "spatial_error", "rho_d", "rho_o", "rho_w");

  private final ModelSpec model;
  private final MeterRegistry registry;
  private final Supplier<Optional<Refit>> latest;
  private final Set<String> exportedTerms = ConcurrentHashMap.newKeySet();

  ModelGauges(
      ModelSpec model,
      Frequency frequency,
      Supplier<Optional<Refit>> latest,
      MeterRegistry registry) {
    this.model = model;
    this.registry = registry;
    this.latest = latest;
    for (Fit.Status status : Fit.Status.values()) {
      String word = Words.of(status);
      gauge(
          "status",
          "1 for the way in which the latest period's fit ended, else 0",
          Tags.of("status", word),
          refit -> word.contentEquals(refit.getStatus()) ? 1 : 0);
    }
    gauge(
        "final",
        "1 if the latest period's fit is final, 0 if it is provisional",
        Tags.empty(),
        refit -> "final".contentEquals(refit.getStamp().getState()) ? 1 : 0);
    gauge(
        "period.start.seconds",
        "When the latest period began, in Unix time; NaN for a cross-section",
        Tags.empty(),
        refit -> start(frequency, refit));
    gauge("rows.used", "The latest fit's n", Tags.empty(), refit -> statistic(refit, "n"));
    gauge(
        "rows.dropped",
        "The rows that the latest fit dropped for a missing value",
        Tags.empty(),
        refit -> statistic(refit, "dropped"));
  }

  /** Only a refit tells which parameters the model's estimator has. */
  void note(Refit refit) {
    for (CoefficientEntry entry : refit.getCoefficients()) {
      String term = entry.getTerm().toString();
      boolean wanted =
          SPATIAL_PARAMETERS.contains(term)
              || model.terms().stream().map(Term::name).anyMatch(term::equals);
      if (wanted && exportedTerms.add(term)) {
        coefficient(
            "estimate", "A coefficient of the latest fit", term, CoefficientEntry::getEstimate);
        coefficient("lower", "The lower end of its interval", term, CoefficientEntry::getLower);
        coefficient("upper", "The upper end of its interval", term, CoefficientEntry::getUpper);
      }
    }
  }

  /** Periods that wait for data would hide the last real fit, so one counts only if all wait. */
  static Optional<Refit> latest(ResultStore results, String model) {
    ResultStore.Name name = new ResultStore.Name(Topic.REFITS, model);
    List<ResultStore.PeriodRevision> editions = results.revisions(name);
    Refit found = null;
    for (int index = editions.size() - 1; index >= 0; index--) {
      for (SpecificRecord message : results.read(name, editions.get(index).period())) {
        found = (Refit) message;
        if (!Words.of(Fit.Status.WAITING).contentEquals(found.getStatus())) {
          return Optional.of(found);
        }
      }
    }
    return Optional.ofNullable(found);
  }

  private void coefficient(
      String name, String help, String term, Function<CoefficientEntry, @Nullable Double> part) {
    gauge(
        name,
        help,
        Tags.of("term", term),
        refit ->
            refit.getCoefficients().stream()
                .filter(entry -> term.contentEquals(entry.getTerm()))
                .findFirst()
                .map(part)
                .orElse(Double.NaN));
  }

  private void gauge(String name, String help, Tags tags, ToDoubleFunction<Refit> value) {
    Gauge.builder(
            "spillover.model." + name,
            () -> latest.get().map(value::applyAsDouble).orElse(Double.NaN))
        .description(help)
        .tags(tags.and("model", model.name()))
        .register(registry);
  }

  private static double start(Frequency frequency, Refit refit) {
    OptionalInt period = frequency.parse(refit.getStamp().getPeriod().toString());
    return frequency == Frequency.ALL || period.isEmpty()
        ? Double.NaN
        : frequency.start(period.getAsInt()) / 1000.0;
  }

  private static double statistic(Refit refit, String name) {
    return refit.getStatistics().stream()
        .filter(entry -> name.contentEquals(entry.getName()))
        .mapToDouble(StatisticEntry::getValue)
        .findFirst()
        .orElse(Double.NaN);
  }
}
