package io.spillover.study.warning;

import static java.util.stream.Collectors.joining;

import io.spillover.spatial.Slice;
import io.spillover.spatial.Weights;
import io.spillover.study.Words;
import io.spillover.study.evaluation.RowTally;
import io.spillover.study.evaluation.SampleAccount;
import io.spillover.study.result.Warning;
import io.spillover.study.spec.ModelSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Warns of the rows that a model's sample lost, and of those that have no neighbour. */
public final class SampleWarnings {
  /** Some missing values are ordinary; this share of the rows that have a response is not. */
  private static final double MUCH_MISSING = 0.2;

  /** Among thousands of dyads, a smaller share without a neighbour moves nothing. */
  private static final double FEW_DYADS = 0.01;

  private static final int FEWEST_LINKS_TO_TELL = 8;

  private final ModelSpec model;
  private final SampleAccount account;

  private SampleWarnings(ModelSpec model, SampleAccount account) {
    this.model = model;
    this.account = account;
  }

  public static List<Warning> of(ModelSpec model, SampleAccount account, Slice last) {
    SampleWarnings warnings = new SampleWarnings(model, account);
    return Stream.concat(
            Stream.of(
                    warnings.islands(last),
                    warnings.selfDyads(),
                    warnings.missing(),
                    warnings.undefined(),
                    warnings.unmatchedValues())
                .flatMap(Optional::stream),
            TermWarnings.of(model, last))
        .toList();
  }

  /** Weights that serve only the tests of the residuals move no estimate. */
  private Optional<Warning> islands(Slice last) {
    RowTally islands = account.islands();
    boolean dyadic = last.rows().dyadic();
    if (islands.isEmpty()
        || !model.hasSpatialTerm()
        || (dyadic && islands.rows() < FEW_DYADS * account.kept())) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            Warning.Code.ISLANDS,
            islands.rows(),
            account.kept(),
            "There is no neighbour with data, and so a spatial lag of 0, for %s: %s. %s; correct their ids or missing values, or leave them out with 'islands: drop'.%s"
                .formatted(
                    Words.part(islands.rows(), account.kept(), "row"),
                    Words.few(islands.names(), Words::quote),
                    dyadic
                        ? "Such rows can drive the spatial coefficients"
                        : "Even one such row can drive the spatial coefficients",
                    isOneWay(last.weights())
                        ? " No link runs both ways; if each pair is listed once, give the weights"
                            + " 'shape: undirected'."
                        : "")));
  }

  private static boolean isOneWay(@Nullable Weights weights) {
    return weights != null
        && weights.links() >= FEWEST_LINKS_TO_TELL
        && IntStream.range(0, weights.size())
            .noneMatch(
                unit ->
                    neighbours(weights, unit)
                        .anyMatch(
                            other -> neighbours(weights, other).anyMatch(back -> back == unit)));
  }

  private static IntStream neighbours(Weights weights, int unit) {
    return IntStream.range(weights.rowStart(unit), weights.rowStart(unit + 1)).map(weights::column);
  }

  /** A matrix's diagonal of zeros says nothing. */
  private Optional<Warning> selfDyads() {
    RowTally own = account.selfDyads();
    long total = account.kept() + own.rows();
    return model.statesSelfDyads() || account.nonZeroSelfDyads() == 0
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.SELF_DYADS,
                own.rows(),
                total,
                "The fit leaves out %s that pair a unit with itself: %s. Write 'self_dyads: keep' to include them, or 'self_dyads: drop' if this is meant."
                    .formatted(
                        Words.part(own.rows(), total, "row"),
                        Words.few(own.names(), Words::quote))));
  }

  private Optional<Warning> missing() {
    RowTally lost = account.lostResponses();
    long total = account.kept() + lost.rows();
    return lost.isEmpty() || lost.rows() < MUCH_MISSING * total
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.MISSING_VALUES,
                lost.rows(),
                total,
                "The fit leaves out %s that have a response, for want of a term's data: %s. Check their ids, fill gaps with 'carry', or write 'absent: zero' where no record means 0."
                    .formatted(
                        Words.part(lost.rows(), total, "row"),
                        Words.few(lost.names(), Words::quote))));
  }

  private Optional<Warning> unmatchedValues() {
    List<String> values = account.unmatchedValues();
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.UNMATCHED_VALUES,
                values.size(),
                values.size(),
                "The model's 'where' names %s that no row has: %s. Correct the spelling, or remove it."
                    .formatted(
                        Words.count(values.size(), "value"), Words.few(values, text -> text))));
  }

  private Optional<Warning> undefined() {
    Map<String, RowTally> undefined = account.undefined();
    long rows = undefined.values().stream().mapToLong(RowTally::rows).sum();
    long total = account.kept() + rows;
    return rows == 0
        ? Optional.empty()
        : Optional.of(
            new Warning(
                Warning.Code.UNDEFINED_VALUES,
                rows,
                total,
                "The fit leaves out %s whose data give no value, as the log of 0 does: %s. That selects the sample; keep zeros with log1p(), or for the response with poisson or a tobit."
                    .formatted(
                        Words.part(rows, total, "row"),
                        undefined.entrySet().stream()
                            .limit(3)
                            .map(
                                column ->
                                    column.getKey()
                                        + " for "
                                        + Words.few(column.getValue().names(), Words::quote))
                            .collect(joining("; ")))));
  }
}
