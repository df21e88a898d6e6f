package io.spillover.study.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random expressions that stay finite and above 0, and named lags of them. */
final class RandomFormulas {
  private static final List<String> FUNCTIONS =
      List.of(
          "log1p(%s)",
          "sqrt(1+%s)",
          "exp(-%s)",
          "(%s)^2",
          "abs(%s-2.1)",
          "log(2+%s)",
          "1/(1+%s)",
          "asinh(%s)",
          "logit(1-1/(3+%s))");
  private static final List<String> OPERATORS =
      List.of("(%s*%s)", "(%s+%s)", "(%s/(1+%s))", "(1+%s)^(%s/4)", "(%s-%s)^2");

  private final Random random;
  private final List<String> lags = new ArrayList<>();

  RandomFormulas(Random random) {
    this.random = random;
  }

  String oneOf(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** An expression that holds {@code leaf}, and perhaps some of the others. */
  String around(String leaf, List<String> others) {
    String other = oneOf(others);
    String inner = random.nextBoolean() ? leaf : "(" + oneOf(FUNCTIONS).formatted(leaf) + ")";
    return switch (random.nextInt(3)) {
      case 0 -> oneOf(FUNCTIONS).formatted(inner);
      case 1 -> oneOf(OPERATORS).formatted(inner, other);
      default -> oneOf(OPERATORS).formatted(other, inner);
    };
  }

  /** Defines a lag under random weights, and returns its name. */
  String lag(String of, String options) {
    String name = "lag" + lags.size();
    lags.add(
        "  %s: {of: \"%s\", weights: %s, standardize: %s, %s}\n"
            .formatted(name, of, oneOf(List.of("w/3", "v")), random.nextBoolean(), options));
    return name;
  }

  String monadicLag(String of) {
    return lag(of, "form: monadic, link: " + oneOf(List.of("ik", "ki")));
  }

  /** The study's key {@code lags}. */
  String lags() {
    return lags.isEmpty() ? "" : "lags:\n" + String.join("", lags);
  }
}
