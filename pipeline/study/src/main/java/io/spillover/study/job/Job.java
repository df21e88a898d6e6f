package io.spillover.study.job;

import io.spillover.study.Digest;
import io.spillover.study.Frequency;
import io.spillover.study.Product;
import io.spillover.study.Series;
import io.spillover.study.Span;
import io.spillover.study.Study;
import io.spillover.study.table.Archive;
import io.spillover.study.table.DataWarnings;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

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

  /** Every job of a study; within each kind, in the order of the result files. */
  public static List<Job> all(Study study) {
    return new Jobs(study).all();
  }

  /** A digest of all in a study that results depend on. */
  public static String fingerprint(Study study) {
    return Digest.of(all(study).stream().map(job -> job.schedule(study)).toList());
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

  public final String label(int period) {
    return frequency.label(period);
  }

  /** A digest that changes with any edit that could change this job's results or their range. */
  public final String schedule(Study study) {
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
  public final Span periods(Study study, Span published) {
    if (frequency == Frequency.ALL) {
      return Span.of(0);
    }
    if (study.to() == null && periodsAhead() > 0 && !published.equals(Span.EMPTY)) {
      return new Span(published.first(), published.last() + periodsAhead());
    }
    if (published.isEmpty()) {
      return Span.EMPTY;
    }
    return new Span(
        frequency.serving(study.frequency(), published.first()),
        frequency.serving(study.frequency(), published.last()));
  }

  /** Which of the job's periods {@code within} read the series in any of the given periods. */
  public abstract IntStream readers(Series series, Span seriesPeriods, Span within);

  /** Whether its results depend on which units exist. */
  public abstract boolean usesUnits();

  public abstract Inputs gather(int period, Archive archive);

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
      Limits.check(inputs);
      return finish.apply(compute(inputs), true);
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

  /** Counts the records behind a result that are about units that do not exist. */
  public void audit(int period, Archive archive, DataWarnings warnings) {}

  /** The farthest back, in the study's periods, that a result reads a series. */
  int lookBack(Series series) {
    return 0;
  }

  /** How far past the data its results run, unless the study says where they end. */
  int periodsAhead() {
    return 0;
  }

  abstract Result compute(Inputs inputs);

  /** The result of a computation that could not be done. */
  public abstract Result failure(Inputs inputs, String problem);

  final String definition() {
    return definition;
  }
}
