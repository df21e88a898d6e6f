package io.spillover.app.report;

import io.spillover.app.console.TextTable;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.study.Words;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Warnings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A fit as a person reads it. */
final class RegressionTable {
  private static final int WIDTH = 100;

  /** Statistics that would bury the rest; they are in the result files. */
  private static final Pattern DETAIL =
      Pattern.compile("(median|rhat|ess|first_step):.*|residual_moran_(expected|std_dev).*");

  private static final Pattern BEFORE_WARNING = Pattern.compile(" (?=" + Warnings.LABEL + ")");

  private RegressionTable() {}

  static String of(FitReport report) {
    Fit fit = report.fit();
    boolean sampled =
        fit.statistics().stream().anyMatch(statistic -> statistic.name().startsWith("ess:"));
    List<String> blocks = new ArrayList<>();
    blocks.add(
        "%s%s: %s, %s\n  %s"
            .formatted(
                report.model(),
                report.period().equals("all") ? "" : ", " + report.period(),
                report.estimator(),
                Words.of(fit.status()),
                report.formula()));
    if (!fit.coefficients().isEmpty()) {
      Map<String, Double> statistics = new LinkedHashMap<>();
      fit.statistics().forEach(statistic -> statistics.put(statistic.name(), statistic.value()));
      TextTable table = header("term", sampled ? "eff. size" : "p", report.level());
      for (Fit.Coefficient coefficient : fit.coefficients()) {
        Double size = statistics.get("ess:" + coefficient.term());
        row(
            table,
            coefficient.term(),
            size == null ? pValue(coefficient.estimate()) : Long.toString(Math.round(size)),
            coefficient.estimate());
      }
      blocks.add(table.render());
      statistics.keySet().removeIf(DETAIL.asMatchPredicate());
      blocks.add(
          wrap(
              statistics.entrySet().stream()
                  .map(statistic -> statistic.getKey() + "=" + statistic(statistic.getValue())),
              "   "));
    }
    List<Impact> impacts = worthShowing(fit.impacts());
    if (!impacts.isEmpty()) {
      TextTable table =
          header("average effect on the response", sampled ? "" : "p", report.level());
      impacts.forEach(
          impact ->
              row(
                  table,
                  impact.variable() + ", " + Words.of(impact.effect()),
                  sampled ? "" : pValue(impact.estimate()),
                  impact.estimate()));
      blocks.add(table.render());
    }
    if (!fit.message().isEmpty()) {
      BEFORE_WARNING
          .splitAsStream(fit.message())
          .forEach(part -> blocks.add(wrap(Pattern.compile(" ").splitAsStream(part), " ")));
    }
    return String.join("\n\n", blocks) + "\n";
  }

  /** Leaves out effects that are zero by construction, and a total that repeats its one part. */
  private static List<Impact> worthShowing(List<Impact> impacts) {
    Set<List<String>> seen = new HashSet<>();
    return impacts.stream()
        .filter(
            impact ->
                impact.scale() == Impact.Scale.RESPONSE
                    && (impact.estimate().value() != 0 || impact.estimate().stdError() != 0))
        .filter(impact -> seen.add(List.of(impact.variable(), impact.estimate().toString())))
        .toList();
  }

  private static TextTable header(String subject, String third, double level) {
    String percent =
        BigDecimal.valueOf(level).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
    return new TextTable("lrrrrr")
        .row(subject, "estimate", "std. error", third, percent + " from", "to");
  }

  private static void row(TextTable table, String name, String third, Estimate estimate) {
    table.row(
        name,
        number(estimate.value(), 6),
        number(estimate.stdError(), 6),
        third,
        number(estimate.lower(), 6),
        number(estimate.upper(), 6));
  }

  private static String pValue(Estimate estimate) {
    double p = estimate.pValue();
    return Double.isNaN(p) ? "." : p < 0.001 ? "<0.001" : String.format(Locale.ROOT, "%.3f", p);
  }

  private static String statistic(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : number(value, 7);
  }

  static String number(double value, int digits) {
    return Double.isNaN(value)
        ? "."
        : value == 0 ? "0" : String.format(Locale.ROOT, "%." + digits + "g", value);
  }

  private static String wrap(Stream<String> words, String gap) {
    StringBuilder text = new StringBuilder();
    words.forEachOrdered(
        word -> {
          boolean full =
              text.length() - text.lastIndexOf("\n") + gap.length() + word.length() > WIDTH;
          text.append(text.isEmpty() ? "  " : full ? "\n  " : gap).append(word);
        });
    return text.toString();
  }
}
