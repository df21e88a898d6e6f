package io.spillover.study.job;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.PeriodRange;
import io.spillover.study.Product;
import io.spillover.study.evaluation.DataProblem;
import io.spillover.study.evaluation.Inputs;
import io.spillover.study.result.Result;
import io.spillover.study.result.ResultKind;
import io.spillover.study.result.ResultTable;
import io.spillover.study.result.Warning;
import io.spillover.study.result.Warnings;
import io.spillover.study.series.Series;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One series of results, a period at a time. Stateless: a result follows from its inputs alone. */
public abstract class Job {
  private final String kind;
  private final String name;
  private final Frequency frequency;
  private final String definition;

  Job(String kind, String name, Frequency frequency, String settings) {
    this.kind = kind;
    this.name = name;
    this.frequency = frequency;
    this.definition = Digest.of(Product.VERSION, kind, name, frequency.name(), settings);
  }

  /** Unique in the study, and the same after an edit. */
  public final String id() {
    return kind + "/" + name;
  }

  /** Such as {@code lag} or {@code model}. */
  public final String kind() {
    return kind;
  }

  public final String name() {
    return name;
  }

  public final Frequency frequency() {
    return frequency;
  }

  public final String label(int period) {
    return frequency.label(period);
  }

  /** A digest that changes with any edit that could change this job's results or their range. */
  public final String scheduleDigest(Study study) {
    return Digest.of(
            definition,
            study.frequency().name(),
            String.valueOf(study.from()),
            String.valueOf(study.to()),
            study.grace().toString(),
            // By default, every series has a say in the units and in the range.
            Digest.of(study.series().keySet()))
        + (study.retention() == null ? "" : "/" + study.retention());
  }

  /** The job's periods, given the study's. */
  public final PeriodRange periods(Study study, PeriodRange published) {
    if (frequency == Frequency.ALL) {
      return PeriodRange.of(0);
    }
    if (study.to() == null && periodsAhead() > 0 && !published.equals(PeriodRange.EMPTY)) {
      return new PeriodRange(published.first(), published.last() + periodsAhead());
    }
    if (published.isEmpty()) {
      return PeriodRange.EMPTY;
    }
    return new PeriodRange(
        frequency.serving(study.frequency(), published.first()),
        frequency.serving(study.frequency(), published.last()));
  }

  /** Which of the job's periods {@code within} read the series in any of the given periods. */
  public abstract IntStream dependentPeriods(
      Series series, PeriodRange seriesPeriods, PeriodRange within);

  /** Whether its results depend on which units exist. */
  public abstract boolean usesUnits();

  /** The series that its results read. */
  public abstract List<Series> seriesRead();

  /** The periods of one of those series that a result reads, the latest first. */
  public abstract IntStream periodsRead(Series series, int period);

  /** The series whose watermarks keep a result provisional, each with the last period read. */
  public final Map<Series, Integer> awaitedWatermarks(int period, TableCatalog catalog) {
    Map<Series, Integer> awaited = new LinkedHashMap<>();
    for (Series series : seriesRead()) {
      int last = periodsRead(series, period).findFirst().orElseThrow();
      if (!catalog.isFinal(series, last)) {
        awaited.put(series, last);
      }
    }
    return awaited;
  }

  public abstract Inputs gather(int period, TableResolver resolver);

  /**
   * Computes a result. Whatever goes wrong is reported in it.
   *
   * @throws CancellationException if the thread is interrupted
   */
  public final Result run(Inputs inputs) {
    return run(inputs, (result, repeatable) -> result);
  }

  /**
   * Computes a result and passes it to a last step, which is guarded too. That step also learns
   * whether the same inputs are sure to give the same again; not so if memory ran out.
   */
  public final <T> T run(Inputs inputs, BiFunction<Result, Boolean, T> finish) {
    try {
      inputs.checkSize();
      return finish.apply(withCautions(compute(inputs), inputs), true);
    } catch (CancellationException e) {
      throw e;
    } catch (DataProblem e) {
      return finish.apply(failure(inputs, String.valueOf(e.getMessage())), true);
    } catch (OutOfMemoryError e) {
      return finish.apply(
          failure(
              inputs,
              "It ran out of memory; give Java a larger heap (JAVA_OPTS=-Xmx4g), or use fewer units"
                  + " or a shorter window."),
          false);
    } catch (RuntimeException e) {
      return finish.apply(
          failure(
              inputs,
              "Spillover met a fault of its own (" + e + "); please report it with the study."),
          false);
    }
  }

  /** How far a long computation that is under way has come, from 0 to 1, if it can tell. */
  public OptionalDouble progress() {
    return OptionalDouble.empty();
  }

  /** Adds warnings to a result. */
  protected final Result warned(Result result, Inputs inputs, List<Warning> added) {
    Warnings earlier = result.warnings();
    return result.with(
        new Warnings(
            subject(),
            name,
            label(inputs.period()),
            earlier == null
                ? added
                : Stream.concat(earlier.list().stream(), added.stream()).toList()));
  }

  /** What its warnings are about. */
  public String subject() {
    return kind;
  }

  private Result withCautions(Result result, Inputs inputs) {
    return warned(
        result,
        inputs,
        result.tables().stream()
            .flatMap(table -> Stream.ofNullable(table.note()))
            .map(note -> Warning.of(Warning.Code.CAUTION, note))
            .toList());
  }

  /** The farthest back, in the study's periods, that a result reads a series. */
  public int lookBack(Series series) {
    return 0;
  }

  /** How far past the data its results run, unless the study says where they end. */
  public int periodsAhead() {
    return 0;
  }

  public abstract Result compute(Inputs inputs);

  /** The result of a computation that could not be done. */
  public abstract Result failure(Inputs inputs, String problem);

  final String definition() {
    return definition;
  }

  /** This job's rows of a kind for a period, with a note unless that is empty. */
  protected final ResultTable table(
      ResultKind resultKind, Inputs inputs, List<ResultTable.Part> parts, String note) {
    return new ResultTable(
        resultKind, name, label(inputs.period()), parts, null, note.isEmpty() ? null : note);
  }

  /** A result of one table, with a note unless that is empty. */
  protected final Result result(
      ResultKind resultKind, Inputs inputs, String note, ResultTable.Part... parts) {
    return Result.of(table(resultKind, inputs, List.of(parts), note));
  }

  /** A result that has no rows of a kind, and says why. */
  protected final Result failed(ResultKind resultKind, Inputs inputs, String problem) {
    return Result.of(
        new ResultTable(resultKind, name, label(inputs.period()), List.of(), problem, null));
  }
}
