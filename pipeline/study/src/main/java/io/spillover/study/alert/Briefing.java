package io.spillover.study.alert;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Weights;
import io.spillover.study.Digest;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Evaluator;
import io.spillover.study.expression.Quantity;
import io.spillover.study.forecast.RecentCounts;
import io.spillover.study.series.PlaceSource;
import io.spillover.study.series.Places;
import io.spillover.study.spec.ForecastSpec;
import io.spillover.study.spec.Study;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The phrases that the messages of alerts share. A unit goes by its place's name, if it has one.
 */
public final class Briefing {
  private static final int NEIGHBOURS_NAMED = 3;

  /** No forecast can be trusted to tell smaller probabilities apart. */
  private static final double LEAST_CHANCE = 1e-6;

  private final Study study;

  public Briefing(Study study) {
    this.study = study;
  }

  /** A digest of the names. Those of a grid follow from its cells and its map. */
  String settings() {
    Places places = study.places();
    PlaceSource source = study.placeSource();
    if (places == null || source == null) {
      return "";
    }
    PlaceSource.MapKeys map = source.map();
    return source.grid() == null
        ? Digest.of(IntStream.range(0, places.ids().size()).mapToObj(places::name).toList())
        : Digest.of(places.digest(), map == null ? "" : String.valueOf(map.name()));
  }

  String name(String unit) {
    Places places = study.places();
    int place = places == null ? -1 : Collections.binarySearch(places.ids(), unit, Ids.ORDER);
    return places == null || place < 0 ? unit : places.name(place);
  }

  /** Such as {@code Libya (LBY)}; the id is there because names need not be unique. */
  String subject(Rows rows, int row) {
    String name =
        name(rows.units().get(rows.source(row)))
            + (rows.dyadic() ? "→" + name(rows.units().get(rows.target(row))) : "");
    return name.equals(rows.label(row)) ? name : name + " (" + rows.label(row) + ")";
  }

  /** Such as {@code none in the 12 months before}. */
  String recent(RecentCounts recent, int row) {
    int periods = recent.known(row).length;
    if (periods == 0) {
      return "no recent count";
    }
    return (recent.highest(row) == 0 ? "none" : "at most " + number(recent.highest(row)))
        + (periods > 1 && recent.highest(row) > 0 ? " a " + period() : "")
        + " in the "
        + (periods == 1 ? period() : Words.count(periods, period()))
        + " before";
  }

  String period() {
    return Words.of(study.frequency());
  }

  /** The row-normalised weights of a forecast at its origin, if it has any. */
  static @Nullable Weights weights(ForecastSpec forecast, Evaluator evaluator, int origin) {
    Quantity links = forecast instanceof ForecastSpec.Counts counts ? counts.weights() : null;
    return links == null ? null : Normalization.ROW.apply(evaluator.weights(links, origin));
  }

  String exposed(@Nullable Weights weights, Rows rows, int row) {
    return exposed(weights, rows.units()::get, rows.source(row), rows.target(row));
  }

  /**
   * A sentence, after a space, that names those who give the involved units the largest share of
   * their own weight; empty if there are none.
   */
  String exposed(@Nullable Weights weights, IntFunction<String> ids, int... involved) {
    if (weights == null) {
      return "";
    }
    double[] isInvolved = new double[weights.size()];
    IntStream.of(involved).forEach(unit -> isInvolved[unit] = 1);
    double[] share = weights.times(isInvolved);
    String names =
        IntStream.range(0, share.length)
            .filter(unit -> share[unit] > 0 && isInvolved[unit] == 0)
            .boxed()
            .sorted(Comparator.comparingDouble(unit -> -share[unit]))
            .limit(NEIGHBOURS_NAMED)
            .map(unit -> name(ids.apply(unit)))
            .collect(joining(", "));
    return names.isEmpty() ? "" : " Neighbours most exposed: " + names + ".";
  }

  /** Such as {@code 1 in 4,200}. */
  static String chance(double probability) {
    return probability < LEAST_CHANCE
        ? "less than 1 in a million"
        : "1 in " + number(new BigDecimal(1 / probability).round(new MathContext(2)).doubleValue());
  }

  /** As {@link Detector#rounded}, but from 100 up it is whole, with its thousands set off. */
  static String number(double value) {
    return Math.abs(value) >= 100 && Math.abs(value) < 1e15
        ? String.format(Locale.ROOT, "%,.0f", value)
        : Detector.rounded(value);
  }
}
