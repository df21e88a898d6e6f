package io.spillover.streams;

import io.spillover.schemas.CellBlock;
import io.spillover.schemas.CellValue;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.ImpactEntry;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.UnreadableMessageException;
import io.spillover.schemas.Wire;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.spatial.Rows;
import io.spillover.study.UserError;
import io.spillover.study.Words;
import io.spillover.study.job.FitReport;
import io.spillover.study.job.Sheet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Turns the output topics' messages back into results. */
public final class ResultDecoder {
  private ResultDecoder() {}

  /** Decodes a message of one of our own topics. */
  public static SpecificRecord message(byte[] bytes) {
    try {
      return Wire.decode(bytes);
    } catch (UnreadableMessageException e) {
      throw new UserError(
          "an output topic holds a message that this version cannot read ("
              + e.getMessage()
              + "); use the Spillover that wrote it",
          e);
    }
  }

  /** The stamp, which every result's message has. */
  public static Stamp stamp(SpecificRecord message) {
    return (Stamp) message.get(message.getSchema().getField("stamp").pos());
  }

  /** Of how many messages the result consists. */
  public static int blockCount(SpecificRecord message) {
    Schema.Field count = message.getSchema().getField("count");
    return count == null ? 1 : (Integer) message.get(count.pos());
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

  private static Impact impact(ImpactEntry i) {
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

  /** A block as a sheet of its own. */
  public static Sheet sheet(Sheet.Kind kind, SpecificRecord message) {
    CellBlock block = (CellBlock) message;
    List<CellValue> cells = block.getCells();
    List<Sheet.Part> parts =
        cells.isEmpty()
            ? List.of()
            : List.of(
                new Sheet.Part(
                    Objects.toString(block.getPredictor(), ""),
                    rows(cells, CellValue::getUnit, CellValue::getSource, CellValue::getTarget),
                    List.of(
                        cells.stream().mapToDouble(cell -> number(cell.getValue())).toArray())));
    Stamp stamp = block.getStamp();
    return new Sheet(
        kind,
        stamp.getName().toString(),
        stamp.getPeriod().toString(),
        parts,
        InputMessages.text(block.getProblem()));
  }

  private static <C> Rows rows(
      List<C> cells,
      Function<C, CharSequence> unit,
      Function<C, CharSequence> source,
      Function<C, CharSequence> target) {
    if (unit.apply(cells.get(0)) != null) {
      return Rows.ofUnits(cells.stream().map(unit).map(CharSequence::toString).toList());
    }
    Map<String, Integer> positions = new LinkedHashMap<>();
    ToIntFunction<CharSequence> position =
        id -> positions.computeIfAbsent(id.toString(), unused -> positions.size());
    int[] sources = cells.stream().map(source).mapToInt(position).toArray();
    int[] targets = cells.stream().map(target).mapToInt(position).toArray();
    return Rows.ofDyads(List.copyOf(positions.keySet()), sources, targets);
  }

  private static double number(@Nullable Double value) {
    return value == null ? Double.NaN : value;
  }
}
