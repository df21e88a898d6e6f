package io.spillover.study.evaluation;

import static java.util.Objects.requireNonNull;

import io.spillover.spatial.Regressor;
import io.spillover.spatial.Sample;
import io.spillover.spatial.Slice;
import io.spillover.spatial.Term;
import io.spillover.study.Category;
import io.spillover.study.Ids;
import io.spillover.study.Words;
import io.spillover.study.expression.Expression;
import io.spillover.study.expression.Operation;
import io.spillover.study.expression.Quantity;
import io.spillover.study.spec.ModelSpec;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * Turns each {@code factor(x)} into one dummy for each level that the sample's rows have. As in R,
 * a term leaves out the first level if the model also has that term without the factor, where the
 * intercept counts as the term without any.
 */
final class FactorLevels {
  /** Dummies are dense columns, so their number and cells are limited. */
  private static final int MAX_COLUMNS = 1000;

  private static final long MAX_CELLS = 20_000_000;

  /** By factor, the labels of its values in order. */
  private final Map<Regressor, Map<Double, String>> levels = new LinkedHashMap<>();

  private final long mostColumns;

  /** {@code columns} gives a quantity's values in each period's rows. */
  FactorLevels(
      ModelSpec model, Evaluator evaluator, long rows, Function<Quantity, List<double[]>> columns) {
    mostColumns = Math.min(MAX_COLUMNS, MAX_CELLS / Math.max(1, rows));
    model
        .regressors()
        .forEach(
            (regressor, quantity) -> {
              if (isFactor(quantity) && rows > 0) {
                levels.put(regressor, levels(quantity, evaluator, columns.apply(quantity)));
              }
            });
  }

  private static boolean isFactor(Quantity quantity) {
    return quantity.expression() instanceof Expression.Apply apply
        && apply.operation() == Operation.Unary.FACTOR;
  }

  private Map<Double, String> levels(Quantity factor, Evaluator evaluator, List<double[]> columns) {
    List<Double> values =
        columns.stream().flatMapToDouble(DoubleStream::of).boxed().distinct().toList();
    if (values.size() == 1) {
      throw new DataProblem(
          "%s has the same level in every row; drop the term, or widen the window."
              .formatted(factor.text()));
    }
    requireFew(factor.text(), values.size());
    Map<Double, String> known = evaluator.labels(factor);
    Function<Double, String> label = value -> known.getOrDefault(value, Category.label(value));
    Comparator<Double> order =
        values.stream().anyMatch(value -> !label.apply(value).equals(Category.label(value)))
            ? Comparator.comparing(label, Ids.ORDER)
            : Comparator.naturalOrder();
    Map<Double, String> sorted = new LinkedHashMap<>();
    values.stream().sorted(order).forEach(value -> sorted.put(value, label.apply(value)));
    return sorted;
  }

  private void requireFew(String text, long columns) {
    if (columns > mostColumns) {
      throw new DataProblem(
          "%s has %s, and with these rows the limit is %s; absorb it under 'fixed_effects', or merge levels."
              .formatted(text, Words.count(columns, "level"), mostColumns));
    }
  }

  /** Gives a slice the values of a regressor, or if it is a factor, the dummies of its levels. */
  void addTo(Slice.Builder slice, Regressor regressor, double[] values) {
    slice.values(regressor, values);
    Map<Double, String> own = levels.get(regressor);
    if (own == null) {
      return;
    }
    if (!withOtherLevels(regressor, values).isEmpty()) {
      throw new DataProblem(
          "%s would have a level that no row of the fit has, and so has no coefficient; its levels are %s."
              .formatted(regressor.variable(), Words.few(own.values(), Words::quote)));
    }
    own.forEach(
        (level, label) ->
            slice.values(
                dummy(regressor, label),
                DoubleStream.of(values).map(value -> value == level ? 1 : 0).toArray()));
  }

  /** The rows whose value is no level of a regressor; none unless it is a factor. */
  BitSet withOtherLevels(Regressor regressor, double[] values) {
    BitSet rows = new BitSet();
    Map<Double, String> own = levels.get(regressor);
    for (int row = 0; own != null && row < values.length; row++) {
      rows.set(row, !own.containsKey(values[row]));
    }
    return rows;
  }

  private static Regressor dummy(Regressor factor, String label) {
    return new Regressor(factor.variable() + label, factor.role());
  }

  /** The sample with a term for each level in place of each term that has a factor. */
  Sample expand(Sample sample) {
    if (levels.isEmpty()) {
      return sample;
    }
    Set<Set<Regressor>> present =
        sample.terms().stream()
            .map(term -> Set.copyOf(term.factors()))
            .collect(Collectors.toCollection(HashSet::new));
    if (!sample.fixedEffects().isEmpty() || !sample.dummies().isEmpty()) {
      present.add(Set.of());
    }
    List<Term> terms = new ArrayList<>();
    Set<String> endogenous = new HashSet<>();
    for (Term term : sample.terms()) {
      for (Term level : expand(term, present)) {
        terms.add(level);
        if (sample.endogenous().contains(term.name())) {
          endogenous.add(level.name());
        }
      }
    }
    return sample
        .withTerms(terms)
        .withEndogenous(
            endogenous,
            sample.instruments().stream().flatMap(term -> expand(term, present).stream()).toList());
  }

  private List<Term> expand(Term term, Set<Set<Regressor>> present) {
    if (term.factors().stream().noneMatch(levels::containsKey)) {
      return List.of(term);
    }
    String[] texts = term.name().split(":", -1);
    List<Term> terms = List.of(new Term("", List.of()));
    for (int k = 0; k < texts.length; k++) {
      Regressor factor = term.factors().get(k);
      List<Term> parts =
          levels.containsKey(factor)
              ? dummies(texts[k], factor, term, present)
              : List.of(new Term(texts[k], List.of(factor)));
      requireFew(term.name(), (long) terms.size() * parts.size());
      List<Term> before = terms;
      terms = parts.stream().flatMap(part -> before.stream().map(t -> times(t, part))).toList();
    }
    return terms;
  }

  private List<Term> dummies(
      String text, Regressor factor, Term term, Set<Set<Regressor>> present) {
    Set<Regressor> margin = new HashSet<>(term.factors());
    margin.remove(factor);
    // All levels together span the margin, so a later factor leaves its first level out.
    boolean hasMargin = !present.add(margin);
    return requireNonNull(levels.get(factor)).values().stream()
        .skip(hasMargin ? 1 : 0)
        .map(label -> new Term(text + label, List.of(dummy(factor, label))))
        .toList();
  }

  private static Term times(Term first, Term second) {
    List<Regressor> factors = new ArrayList<>(first.factors());
    factors.addAll(second.factors());
    return new Term(
        first.factors().isEmpty() ? second.name() : first.name() + ":" + second.name(), factors);
  }
}
