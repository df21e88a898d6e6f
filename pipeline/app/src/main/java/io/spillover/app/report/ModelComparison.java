package io.spillover.app.report;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.study.Words;
import io.spillover.study.result.FitReport;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Each model's latest fit that has coefficients, side by side as a paper prints them. */
final class ModelComparison {
  private static final List<String> STATISTICS =
      List.of(
          "n",
          "clusters",
          "r_squared",
          "within_r_squared",
          "pseudo_r_squared",
          "log_likelihood",
          "aic");

  private static final Map<Character, String> LATEX =
      Map.of(
          '\\', "\\textbackslash{}",
          '~', "\\textasciitilde{}",
          '^', "\\textasciicircum{}",
          '<', "\\textless{}",
          '>', "\\textgreater{}",
          '|', "\\textbar{}",
          '[', "{[}",
          ']', "{]}",
          '*', "{*}");

  private final Map<String, FitReport> latest = new LinkedHashMap<>();

  private final UnaryOperator<String> effects;

  /** {@code effects} describes the fixed effects of the model of a name. */
  ModelComparison(UnaryOperator<String> effects) {
    this.effects = effects;
  }

  /** A number is written as it is, and a text is escaped. */
  private record Cell(String content, boolean isNumber, int stars) {
    static final Cell EMPTY = text("");

    static Cell text(String content) {
      return new Cell(content, false, 0);
    }
  }

  /** A model's fits must come in the order of their periods. */
  void add(FitReport report) {
    if (!report.fit().coefficients().isEmpty()) {
      latest.put(report.model(), report);
    }
  }

  String markdown() {
    if (latest.isEmpty()) {
      return "No model has estimates.\n";
    }
    Function<List<Cell>, String> line =
        row ->
            row.stream()
                .map(
                    cell ->
                        cell.isNumber
                            ? cell.content + "\\*".repeat(cell.stars)
                            : inMarkdown(cell.content))
                .collect(joining(" | ", "| ", " |\n"));
    return line.apply(header())
        + "|---|"
        + "---:|".repeat(latest.size())
        + "\n"
        + Stream.concat(estimates().stream(), facts().stream()).map(line).collect(joining())
        + "\n"
        + "Standard errors are in parentheses. \\* p < 0.05, \\*\\* p < 0.01, \\*\\*\\* p <"
        + " 0.001.\n";
  }

  /** A {@code tabular} that needs no package. */
  String latex() {
    if (latest.isEmpty()) {
      return "% No model has estimates.\n";
    }
    Function<List<List<Cell>>, String> block =
        rows ->
            rows.stream()
                .map(
                    row ->
                        row.stream()
                            .map(ModelComparison::inLatex)
                            .collect(joining(" & ", "", " \\\\\n")))
                .collect(joining("", "", "\\hline\n"));
    return "\\begin{tabular}{l%s}\n\\hline\n".formatted("c".repeat(latest.size()))
        + Stream.of(List.of(header()), estimates(), facts()).map(block).collect(joining())
        + "\\multicolumn{%s}{l}{\\footnotesize Standard errors are in parentheses. "
            .formatted(latest.size() + 1)
        + "$^{*}p<0.05$, $^{**}p<0.01$, $^{***}p<0.001$.}\n\\end{tabular}\n";
  }

  private List<Cell> header() {
    return row("", report -> Cell.text(report.model()));
  }

  private List<List<Cell>> estimates() {
    List<List<Cell>> rows = new ArrayList<>();
    for (String term :
        latest.values().stream()
            .flatMap(report -> report.fit().terms().stream())
            .filter(term -> !FitReport.isDummy(term))
            .distinct()
            .toList()) {
      rows.add(
          row(
              term,
              report -> ofTerm(report, term, e -> new Cell(number(e.value()), true, stars(e)))));
      rows.add(
          row(
              "",
              report ->
                  ofTerm(report, term, e -> new Cell("(" + number(e.stdError()) + ")", true, 0))));
    }
    return rows;
  }

  private static Cell ofTerm(FitReport report, String term, Function<Estimate, Cell> cell) {
    Fit fit = report.fit();
    return fit.terms().contains(term) ? cell.apply(fit.coefficient(term)) : Cell.EMPTY;
  }

  /** A row is left out if no model has it. */
  private List<List<Cell>> facts() {
    Map<String, Function<FitReport, String>> texts = new LinkedHashMap<>();
    texts.put("response", report -> report.formula().split("~", -1)[0].strip());
    texts.put("estimator", FitReport::estimator);
    texts.put("period", report -> report.period().equals("all") ? "" : report.period());
    texts.put("fixed effects", this::effects);
    texts.put(
        "status",
        report -> report.fit().status() == Fit.Status.OK ? "" : Words.of(report.fit().status()));
    List<List<Cell>> rows = new ArrayList<>();
    texts.forEach((name, text) -> rows.add(row(name, report -> Cell.text(text.apply(report)))));
    STATISTICS.forEach(name -> rows.add(row(name, report -> statistic(report.fit(), name))));
    rows.removeIf(row -> Collections.frequency(row, Cell.EMPTY) == latest.size());
    return rows;
  }

  /** Those that are absorbed, or else the kinds of its dummies. */
  private String effects(FitReport report) {
    return effects.apply(report.model())
        + report.fit().terms().stream()
            .filter(FitReport::isDummy)
            .map(term -> term.substring(0, term.indexOf('[')))
            .distinct()
            .collect(joining(", "));
  }

  private static Cell statistic(Fit fit, String name) {
    return fit.statistics().stream()
        .filter(statistic -> statistic.name().equals(name))
        .map(statistic -> new Cell(number(statistic.value()), true, 0))
        .findFirst()
        .orElse(Cell.EMPTY);
  }

  private List<Cell> row(String name, Function<FitReport, Cell> cell) {
    return Stream.concat(Stream.of(Cell.text(name)), latest.values().stream().map(cell)).toList();
  }

  private static int stars(Estimate estimate) {
    double p = estimate.pValue();
    return p < 0.001 ? 3 : p < 0.01 ? 2 : p < 0.05 ? 1 : 0;
  }

  /** Four significant digits, or all before the point; never an exponent. */
  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return ".";
    }
    return Math.abs(value) >= 1000 || value == Math.rint(value)
        ? new BigDecimal(Math.rint(value)).toPlainString()
        : new BigDecimal(value).round(new MathContext(4)).toPlainString();
  }

  private static String inMarkdown(String text) {
    return text.replaceAll("\\s+", " ").replaceAll("[\\\\`*_\\[\\]<>|~&$^!#]", "\\\\$0");
  }

  private static String inLatex(Cell cell) {
    if (cell.isNumber) {
      return "$" + cell.content + (cell.stars > 0 ? "^{" + "*".repeat(cell.stars) + "}$" : "$");
    }
    StringBuilder escaped = new StringBuilder();
    for (char c : cell.content.replaceAll("\\s+", " ").toCharArray()) {
      escaped.append(LATEX.getOrDefault(c, ("&%$#_{}".indexOf(c) < 0 ? "" : "\\") + c));
    }
    return escaped.toString();
  }
}
