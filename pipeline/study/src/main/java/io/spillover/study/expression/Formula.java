package io.spillover.study.expression;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Regressor;
import io.spillover.study.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A parsed {@code response ~ term + term}.
 *
 * @param terms each the list of its factors, in the order written
 */
public record Formula(Factor response, boolean intercept, List<List<Factor>> terms) {
  private static final int MAX_TERMS = 200;

  /** An expression with its text, without spaces. */
  public record Factor(String text, Expression expression) {
    /** The variable behind the factor, and the role in which it enters. */
    public Regressor regressor() {
      if (expression instanceof Expression.Endpoint endpoint) {
        return new Regressor(
            argumentText(), endpoint.origin() ? Regressor.Role.ORIGIN : Regressor.Role.DESTINATION);
      }
      return expression instanceof Expression.Neighbours
          ? new Regressor(argumentText(), Regressor.Role.NEIGHBOURS)
          : new Regressor(text, Regressor.Role.OWN);
    }

    private String argumentText() {
      return text.substring(text.indexOf('(') + 1, text.length() - 1);
    }
  }

  /** A term's name: its factors' texts joined by colons. */
  public static String name(List<Factor> term) {
    return term.stream().map(Factor::text).collect(joining(":"));
  }

  public static Formula parse(String text) {
    Tokens tokens = new Tokens(text);
    if (!text.contains("~") || tokens.isAt("~")) {
      throw new ExpressionError("a formula has the form 'response ~ term + term'");
    }
    ExpressionParser parser = new ExpressionParser(tokens);
    Factor response = factor(tokens, parser::comparison);
    tokens.expect("~");
    boolean intercept = true;
    List<List<Factor>> terms = new ArrayList<>();
    Set<List<String>> seen = new HashSet<>();
    Set<List<String>> written = new HashSet<>();
    boolean removed = tokens.take("-");
    do {
      String number = tokens.takeNumber();
      if (number != null && (number.equals("1") || (number.equals("0") && !removed))) {
        intercept = number.equals("1") && !removed;
      } else if (number != null || removed) {
        throw new ExpressionError(
            "only '- 1' may be subtracted, and no other number is a term; put arithmetic inside"
                + " I(...)");
      } else {
        List<List<Factor>> crossed = crossed(tokens, parser);
        if (crossed.size() == 1 && !written.add(sortedTexts(crossed.get(0)))) {
          throw new ExpressionError(
              "the term " + Words.quote(name(crossed.get(0))) + " stands twice; remove one");
        }
        crossed.stream().filter(term -> seen.add(sortedTexts(term))).forEach(terms::add);
      }
      removed = tokens.take("-");
    } while (removed || tokens.take("+"));
    if (!tokens.atEnd()) {
      throw tokens.unexpected("'+', '*', ':' or the end (arithmetic goes inside I(...))");
    }
    check(intercept, terms);
    return new Formula(response, intercept, List.copyOf(terms));
  }

  /** Parses a single term, such as {@code a:b}. */
  public static List<Factor> parseTerm(String text) {
    Tokens tokens = new Tokens(text);
    List<Factor> term = term(tokens, new ExpressionParser(tokens));
    if (!tokens.atEnd()) {
      throw tokens.unexpected("':' or the end (arithmetic goes inside I(...))");
    }
    return term;
  }

  /** Expands a*b into a, b and a:b, with the products of fewer parts first. */
  private static List<List<Factor>> crossed(Tokens tokens, ExpressionParser parser) {
    List<List<Factor>> terms = new ArrayList<>();
    do {
      if (!terms.isEmpty() && tokens.takeNumber() != null) {
        throw new ExpressionError("in a formula, a*b is a + b + a:b; put arithmetic inside I(...)");
      }
      List<Factor> part = term(tokens, parser);
      List<List<Factor>> products = terms.stream().map(term -> joined(term, part)).toList();
      terms.add(part);
      terms.addAll(products);
      if (terms.size() > MAX_TERMS) {
        throw new ExpressionError("its '*' makes more than " + MAX_TERMS + " terms; cross fewer");
      }
    } while (tokens.take("*"));
    terms.sort(Comparator.comparingInt(List::size));
    return terms;
  }

  /** As in R, a factor that both have is not squared. */
  private static List<Factor> joined(List<Factor> first, List<Factor> second) {
    List<String> known = sortedTexts(first);
    return Stream.concat(
            first.stream(), second.stream().filter(factor -> !known.contains(factor.text())))
        .toList();
  }

  private static List<String> sortedTexts(List<Factor> term) {
    return term.stream().map(Factor::text).sorted().toList();
  }

  private static List<Factor> term(Tokens tokens, ExpressionParser parser) {
    List<Factor> factors = new ArrayList<>();
    do {
      if (tokens.isAt("(")) {
        throw new ExpressionError("a term cannot start with '('; put arithmetic inside I(...)");
      }
      factors.add(factor(tokens, parser::primary));
    } while (tokens.take(":"));
    return List.copyOf(factors);
  }

  private static Factor factor(Tokens tokens, Supplier<Expression> rule) {
    int start = tokens.position();
    Expression expression = rule.get();
    return new Factor(tokens.since(start), expression);
  }

  private static void check(boolean intercept, List<List<Factor>> terms) {
    if (terms.isEmpty() && !intercept) {
      throw new ExpressionError("it has no term and no intercept; add a term");
    }
    if (terms.size() > MAX_TERMS) {
      throw new ExpressionError("it has " + terms.size() + " terms; use at most " + MAX_TERMS);
    }
  }
}
