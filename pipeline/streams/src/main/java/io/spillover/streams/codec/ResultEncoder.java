package io.spillover.streams.codec;

import static java.util.Objects.requireNonNull;

import io.spillover.schemas.Alert;
import io.spillover.schemas.CoefficientEntry;
import io.spillover.schemas.ImpactEntry;
import io.spillover.schemas.Impacts;
import io.spillover.schemas.Refit;
import io.spillover.schemas.Revision;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.StatisticEntry;
import io.spillover.schemas.WarningEntry;
import io.spillover.schemas.WarningList;
import io.spillover.schemas.Wire;
import io.spillover.spatial.Estimate;
import io.spillover.spatial.Fit;
import io.spillover.spatial.Impact;
import io.spillover.streams.Topic;
import io.spillover.study.Cell;
import io.spillover.study.Digest;
import io.spillover.study.Product;
import io.spillover.study.Words;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.DetectedAlert;
import io.spillover.study.result.FitReport;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warnings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Turns a result into its messages, none of which passes 512 KiB. */
public final class ResultEncoder {
  private static final int BLOCK_BYTES = 400 << 10;
  private static final int COVARIANCE_TERMS = FitReport.MAX_COVARIED;
  private static final int JSON_EXPANSION = 4;

  private final Map<Destination, byte[]> messages = new LinkedHashMap<>();
  private final Inputs inputs;
  private final long revision;
  private final Trigger trigger;
  private final int expansion;
  private final Instant now = Instant.now();

  /** The rows of one part that go into one block. */
  private record RowRange(ResultTable.Part part, int from, int to) {}

  private ResultEncoder(Inputs inputs, long revision, Trigger trigger, int expansion) {
    this.expansion = expansion;
    this.inputs = inputs;
    this.revision = revision;
    this.trigger = trigger;
  }

  public static Map<Destination, byte[]> encode(
      Result result, Inputs inputs, long revision, Trigger trigger) {
    return encode(result, inputs, revision, trigger, false);
  }

  /** Messages that are to leave as JSON hold less, since they grow on the way. */
  public static Map<Destination, byte[]> encode(
      Result result, Inputs inputs, long revision, Trigger trigger, boolean asJson) {
    ResultEncoder encoder =
        new ResultEncoder(inputs, revision, trigger, asJson ? JSON_EXPANSION : 1);
    result.tables().forEach(encoder::add);
    if (result.report() != null) {
      encoder.add(result.report());
    }
    if (result.warnings() != null) {
      encoder.add(result.warnings());
    }
    return encoder.messages;
  }

  /** The message for the history, if some messages are those of a fit. */
  public static Map<Destination, byte[]> history(
      Map<Destination, byte[]> messages, String study, List<Long> offsets) {
    for (Destination place : messages.keySet()) {
      if (place.topic() == Topic.REFITS) {
        Function<Topic, SpecificRecord> message =
            topic ->
                ResultDecoder.message(
                    requireNonNull(
                        messages.get(new Destination(topic, place.partitionHash(), place.key()))));
        Refit refit = (Refit) message.apply(Topic.REFITS);
        refit.setCovariance(List.of());
        return Map.of(
            new Destination(Topic.HISTORY, place.partitionHash(), place.key()),
            Wire.encode(
                new Revision(refit, (Impacts) message.apply(Topic.IMPACTS), study, offsets)));
      }
    }
    return Map.of();
  }

  /** An event in the life of an alert. */
  public static Alert alert(
      DetectedAlert detected, String event, long revision, boolean live, Instant now) {
    Cell cell = detected.cell();
    boolean dyadic = !cell.target().isEmpty();
    return new Alert(
        detected.id(),
        detected.alert(),
        detected.kind(),
        event,
        revision,
        detected.period(),
        dyadic || cell.source().isEmpty() ? null : cell.source(),
        dyadic ? cell.source() : null,
        dyadic ? cell.target() : null,
        detected.severity(),
        number(detected.observed()),
        number(detected.expected()),
        detected.message(),
        live,
        now);
  }

  private void add(Warnings warnings) {
    Stamp stamp = stamp(warnings.qualifiedName(), warnings.period());
    List<WarningEntry> entries =
        warnings.list().stream()
            .map(
                one ->
                    new WarningEntry(Words.of(one.code()), one.count(), one.total(), one.message()))
            .toList();
    put(
        Topic.WARNINGS,
        stamp,
        "",
        new WarningList(stamp, warnings.subject(), warnings.name(), entries));
  }

  private void add(FitReport report) {
    Stamp stamp = stamp(report.model(), report.period());
    Fit fit = report.fit();
    long terms = expansion == 1 ? COVARIANCE_TERMS : COVARIANCE_TERMS / 2;
    String status = Words.of(fit.status());
    put(
        Topic.IMPACTS,
        stamp,
        "",
        new Impacts(
            stamp,
            status,
            report.level(),
            fit.impacts().stream().map(ResultEncoder::entry).toList()));
    put(
        Topic.REFITS,
        stamp,
        "",
        new Refit(
            stamp,
            report.estimator(),
            report.formula(),
            status,
            fit.message(),
            report.level(),
            fit.coefficients().stream().map(ResultEncoder::entry).toList(),
            DoubleStream.of(fit.covariance()).limit(terms * (terms + 1) / 2).boxed().toList(),
            fit.statistics().stream()
                .map(statistic -> new StatisticEntry(statistic.name(), statistic.value()))
                .toList()));
  }

  private static CoefficientEntry entry(Fit.Coefficient coefficient) {
    Estimate e = coefficient.estimate();
    return new CoefficientEntry(
        coefficient.term(),
        number(e.value()),
        number(e.stdError()),
        number(e.lower()),
        number(e.upper()),
        number(e.pValue()));
  }

  private static ImpactEntry entry(Impact impact) {
    Estimate e = impact.estimate();
    return new ImpactEntry(
        impact.variable(),
        Words.of(impact.scale()),
        Words.of(impact.effect()),
        number(e.value()),
        number(e.stdError()),
        number(e.lower()),
        number(e.upper()),
        number(e.pValue()));
  }

  private void add(ResultTable table) {
    Stamp stamp = stamp(table.name(), table.period());
    Topic topic = Topic.of(table.kind());
    List<RowRange> ranges = table.parts().stream().flatMap(part -> ranges(part).stream()).toList();
    if (ranges.isEmpty() && (table.problem() != null || table.note() != null)) {
      ranges = List.of(new RowRange(new ResultTable.Part("", List.of(), List.of()), 0, 0));
    }
    for (int index = 0; index < ranges.size(); index++) {
      RowRange range = ranges.get(index);
      put(
          topic,
          stamp,
          "/" + index,
          BlockCodec.of(table.kind())
              .encode(table, stamp, index, ranges.size(), range.part(), range.from(), range.to()));
    }
  }

  /** A character takes at most 3 bytes, a number 9, and a row's tags and lengths about 8. */
  private List<RowRange> ranges(ResultTable.Part part) {

    List<RowRange> ranges = new ArrayList<>();
    int from = 0;
    int bytes = 0;
    for (int row = 0; row < part.size(); row++) {
      int characters = 0;
      int filled = 0;
      for (List<String> keys : part.keys()) {
        characters += keys.get(row).length();
        filled += keys.get(row).isEmpty() ? 0 : 1;
      }
      // A unit counts as a dyad with itself, which keeps blocks as released.
      bytes += 8 + 9 * part.values().size() + 3 * characters * (filled == 1 ? 2 : 1);
      if (bytes >= BLOCK_BYTES / expansion || row == part.size() - 1) {
        ranges.add(new RowRange(part, from, row + 1));
        from = row + 1;
        bytes = 0;
      }
    }
    return ranges;
  }

  private Stamp stamp(String name, String period) {
    return new Stamp(
        name,
        period,
        revision,
        inputs.state(),
        Words.of(trigger),
        inputs.fingerprint(),
        Product.VERSION,
        now);
  }

  /** All of a result's blocks go to one partition, in order. */
  private void put(Topic topic, Stamp stamp, String suffix, SpecificRecord message) {
    String result = stamp.getName() + "/" + stamp.getPeriod();
    messages.put(
        new Destination(topic, Digest.partitionHash(result), result + suffix),
        Wire.encode(message));
  }

  public static @Nullable Double number(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
