package io.spillover.streams.codec;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Alert;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.ImpactEntry;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Revision;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.WarningList;
import io.spillover.schemas.Wire;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.streams.Topic;
import io.spillover.study.Cell;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warning;
import io.spillover.study.result.Warnings;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Turns the output topics' messages back into results. */
public final class ResultDecoder {
  private ResultDecoder() {}

  /** Decodes a message that was stored after it had been written or checked here. */
  public static SpecificRecord message(byte[] bytes) {
    try {
      return Wire.decode(bytes);
    } catch (UnreadableMessageException e) {
      throw new UserError(
          "a stored message cannot be read by this version ("
              + e.getMessage()
              + "); use the Spillover that wrote it",
          e);
    }
  }

  /** The stamp, which every result's message has; for a revision in the history, its refit's. */
  public static Stamp stamp(SpecificRecord message) {
    return requireNonNull(
        field(
            message instanceof Revision revision ? revision.getRefit() : message,
            "stamp",
            Stamp.class));
  }

  /** Of how many messages the result consists. */
  public static int blockCount(SpecificRecord message) {
    return Objects.requireNonNullElse(field(message, "count", Integer.class), 1);
  }

  /** A message's place among those of its result, from 0. */
  public static int blockIndex(SpecificRecord message) {
    return Objects.requireNonNullElse(field(message, "index", Integer.class), 0);
  }

  /** Whether a block says that its result could not be computed. */
  public static boolean hasProblem(SpecificRecord block) {
    return field(block, "problem", CharSequence.class) != null;
  }

  /** A field that several schemas share; null if this one lacks it. */
  private static <T> @Nullable T field(SpecificRecord message, String name, Class<T> type) {
    Schema.Field field = message.getSchema().getField(name);
    return field == null ? null : type.cast(message.get(field.pos()));
  }

  public static FitReport report(Refit refit, Impacts impacts) {
    Stamp stamp = refit.getStamp();
    Fit fit =
        new Fit(
            Words.constant(Fit.Status.class, refit.getStatus()),
            refit.getMessage().toString(),
            refit.getCoefficients().stream().map(ResultDecoder::coefficient).toList(),
            refit.getCovariance().stream().mapToDouble(Double::doubleValue).toArray(),
            refit.getStatistics().stream()
                .map(entry -> new Fit.Statistic(entry.getName().toString(), entry.getValue()))
                .toList(),
            impacts.getImpacts().stream().map(ResultDecoder::impact).toList(),
            List.of());
    return new FitReport(
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        refit.getEstimator().toString(),
        refit.getFormula().toString(),
        stamp.getState().toString(),
        refit.getLevel(),
        fit);
  }

  private static Fit.Coefficient coefficient(CoefficientEntry c) {
    return new Fit.Coefficient(
        c.getTerm().toString(),
        new Estimate(
            number(c.getEstimate()),
            number(c.getStdError()),
            number(c.getLower()),
            number(c.getUpper()),
            number(c.getPValue())));
  }

  static Impact impact(ImpactEntry i) {
    return new Impact(
        i.getVariable().toString(),
        Words.constant(Impact.Scale.class, i.getScale()),
        Words.constant(Impact.Effect.class, i.getEffect()),
        new Estimate(
            number(i.getEstimate()),
            number(i.getStdError()),
            number(i.getLower()),
            number(i.getUpper()),
            number(i.getPValue())));
  }

  public static Warnings warnings(WarningList message) {
    return new Warnings(
        message.getSubject().toString(),
        message.getName().toString(),
        message.getStamp().getPeriod().toString(),
        message.getWarnings().stream()
            .map(
                one ->
                    new Warning(
                        Words.constant(Warning.Code.class, one.getCode()),
                        one.getCount(),
                        one.getTotal(),
                        one.getMessage().toString()))
            .toList());
  }

  /** An alert without its history, which the clock and the path there decide. */
  public static DetectedAlert alert(Alert alert) {
    Cell cell =
        new Cell(
            Objects.toString(alert.getUnit() != null ? alert.getUnit() : alert.getSource(), ""),
            Objects.toString(alert.getTarget(), ""));
    return new DetectedAlert(
        alert.getId().toString(),
        alert.getAlert().toString(),
        alert.getKind().toString(),
        alert.getPeriod().toString(),
        cell,
        alert.getSeverity().toString(),
        number(alert.getObserved()),
        number(alert.getExpected()),
        alert.getMessage().toString(),
        0);
  }

  /** A block of a topic's result, as a table of its own. */
  public static ResultTable table(Topic topic, SpecificRecord block) {
    return BlockCodec.of(topic.kind()).decode(block);
  }

  static double number(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }
}
