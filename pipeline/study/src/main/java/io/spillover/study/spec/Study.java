package io.spillover.study.spec;

import static java.util.Objects.requireNonNull;

import io.spillover.study.Frequency;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.expression.Lag;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Places;
import io.spillover.study.series.Series;
import io.spillover.study.series.Units;
import java.time.Duration;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A checked study. Its maps are sorted by name.
 *
 * @param from the first period published, or null for the first that a record names
 * @param to the last period published, or null for the last that a record names
 * @param retention how many periods, up to the present one, have results; null for all
 * @param placeSource null without the key {@code places}
 * @param places null also until they are read; see {@link #withPlaces}
 * @param debounce how long a result's inputs must be unchanged before it is recomputed
 * @param maxWait the longest that the debounce delay may hold back a change
 */
public record Study(
    String name,
    Frequency frequency,
    @Nullable Integer from,
    @Nullable Integer to,
    @Nullable Integer retention,
    Units units,
    @Nullable PlaceSource placeSource,
    @Nullable Places places,
    Duration grace,
    Duration maxFuture,
    Duration debounce,
    Duration maxWait,
    double level,
    SortedMap<String, Series> series,
    SortedMap<String, Lag> lags,
    SortedMap<String, ModelSpec> models,
    SortedMap<String, ScenarioSpec> scenarios,
    SortedMap<String, DerivativeSpec> derivatives,
    SortedMap<String, MoranSpec> moran,
    SortedMap<String, ForecastSpec> forecasts,
    SortedMap<String, AlertRule> alerts) {

  /** The study with its places, which are its units unless it names others. */
  public Study withPlaces(Places read) {
    return new Study(
        name,
        frequency,
        from,
        to,
        retention,
        units instanceof Units.Named ? new Units.Listed(read.ids()) : units,
        placeSource,
        read,
        grace,
        maxFuture,
        debounce,
        maxWait,
        level,
        series,
        lags,
        models,
        scenarios,
        derivatives,
        moran,
        forecasts,
        alerts);
  }

  /** What the places add to a digest of the study; empty without them. */
  public String placesDigest() {
    return places == null ? "" : places.digest();
  }

  /** A series that is known to exist. */
  public Series series(String name) {
    return requireNonNull(series.get(name), name);
  }

  /** A series that a user names. */
  public Series findSeries(String name) {
    Series found = series.get(name);
    if (found == null) {
      throw new UserError(
          "the study has no series "
              + Words.quote(name)
              + "; "
              + Words.suggest(name, series.keySet()));
    }
    return found;
  }
}
