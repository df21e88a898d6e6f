package io.spillover.streams;

import static java.util.stream.Collectors.joining;

import io.spillover.schemas.DyadRecord;
import io.spillover.schemas.UnitRecord;
import io.spillover.schemas.Watermark;
import io.spillover.schemas.Wire;
import io.spillover.study.Frequency;
import io.spillover.study.Words;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A seeded study that uses every kind of series and expression, with records that correct and
 * withdraw each other, both as files and as messages in no order.
 */
public final class RandomStudy {
  private static final List<String> UNITS =
      List.of("007", "7", "10", "NA", "Côte", "a,b", "=x", "FRN", "GMY");

  private final Path directory;
  private final Random random;
  private final Frequency frequency;
  private final int first;
  private final int periods;
  private final String name;
  private String extra = "  extra: {shape: unit, kind: sum, file: extra.csv, time: time}\n";
  private final StringBuilder series = new StringBuilder();
  private final List<SentMessage> records = new ArrayList<>();
  private final List<SentMessage> watermarks = new ArrayList<>();

  public RandomStudy(long seed, Path directory) {
    this.directory = directory;
    random = new Random(seed * 7919);
    name = "random-" + seed;
    frequency = pick(List.of(Frequency.values()));
    first = frequency.periodOf(Instant.parse("1969-11-20T00:00:00Z").toEpochMilli());
    periods = frequency == Frequency.ALL ? 1 : 3 + random.nextInt(6);
    addSeries("member", "unit", pick(List.of("value", "level")), 25);
    addSeries("events", "unit", "sum", 30);
    addSeries("size", "unit", pick(List.of("value", "level")), 25);
    addSeries("flow", "directed", pick(List.of("sum", "value", "level")), 30);
    addSeries("pact", "undirected", pick(List.of("sum", "value", "level")), 15);
    write("extra.csv", "unit,time\nstranger,1969-10-30\n");
    edit();
    // Later versions may drop this series, and with it a unit and the earliest period.
    if (study().series().containsKey("extra")) {
      records.add(
          new SentMessage(
              Wire.encode(
                  new UnitRecord(
                      "extra",
                      null,
                      Instant.parse("1969-10-30T00:00:00Z"),
                      "stranger",
                      null,
                      false,
                      null,
                      false,
                      null)),
              1));
      watermarks.add(
          new SentMessage(
              Wire.encode(
                  new Watermark(
                      "extra",
                      frequency == Frequency.ALL
                          ? null
                          : Instant.ofEpochMilli(
                              frequency.end(
                                  frequency.periodOf(
                                      Instant.parse("1969-10-30T00:00:00Z").toEpochMilli()))),
                      false)),
              1));
    } else {
      extra = "";
    }
  }

  /** Writes a study file with the same series and all else drawn anew. */
  public void edit() {
    boolean dated = frequency != Frequency.ALL;
    StringBuilder text = new StringBuilder("study: " + name + "\n");
    if (dated) {
      text.append("period: " + Words.of(frequency) + "\n")
          .append(maybe("from: " + frequency.label(first + random.nextInt(3) - 1) + "\n"))
          .append(maybe("to: " + frequency.label(first + periods + random.nextInt(3) - 1) + "\n"))
          .append(maybe("grace: 36h\n"));
    }
    text.append(
            pick(
                List.of(
                    "", "units: member\n", "units: [007, 7, NA, Côte, FRN, GMY, 10, absent]\n")))
        .append(maybe("level: 0.9\n"))
        .append("series:\n" + series + maybe(extra))
        .append(
            "variables:\n  recent: "
                + (dated
                    ? pick(List.of("sum(events, 2)", "lag(size, 1)", "events - lag(events, 2)"))
                    : "events / 2")
                + "\n")
        .append(
            "lags:\n  near: {of: recent, form: monadic, weights: "
                + pick(List.of("flow", "pact", "pact * destination(size)", "1 + flow"))
                + "}\n")
        .append(
            maybe(
                "  network: {of: log1p(flow), form: directed-dyad, weights: pact, link: 'ik+jm',"
                    + " exclusive: true}\n"))
        .append(
            maybe(
                "  allies: {of: pact, form: undirected-dyad, weights: flow - 1, isolates:"
                    + " missing}\n"))
        .append(
            "models:\n  count: {estimator: "
                + pick(List.of("poisson", "negbin", "ols"))
                + ", formula: events ~ W(size), weights: pact"
                + (dated ? maybe(", window: 2") : "")
                + "}\n")
        .append(
            maybe("  dyads: {estimator: ols, formula: flow ~ origin(size) + destination(near)}\n"))
        .append(maybe("  onset: {estimator: probit, formula: pact > 1 ~ origin(events)}\n"));
    text.append(
            maybe(
                "  feedback: {estimator: "
                    + pick(
                        List.of(
                            "sarar-ml",
                            "sarar-gs2sls",
                            "count-fgnlls",
                            "od-tobit, censor_at: 0, draws: 200, export_draws: true"))
                    + ", formula: events ~ size, weights: flow}\n"))
        .append(
            maybe("scenarios: {up: {model: count, change: size, units: [NA], by: 1, draws: 20}}\n"))
        .append(maybe("moran:\n  clustering: {of: recent, weights: pact}\n"));
    // A forecast may read no coarser sum.
    if (dated
        && !Pattern.compile("(events|pact): [^\n]*kind: sum[^\n]*period").matcher(series).find()) {
      text.append("forecasts: {next: {of: events, weights: pact, window: 2, horizon: 2}}\n")
          .append(
              maybe(
                  "alerts: {up: {kind: surge, forecast: next, false_discovery_rate: 0.5}, up-shift:"
                      + " {kind: drift, model: count, false_discovery_rate: 0.5}}\n"));
    }
    write("study.yaml", text.toString());
  }

  public Study study() {
    return StudyReader.read(directory.resolve("study.yaml"));
  }

  /** The records, shuffled, and some of those that can be told apart twice. */
  public List<SentMessage> records() {
    Collections.shuffle(records, random);
    return records;
  }

  /** The closing watermarks, each to be sent to any one partition. */
  public List<SentMessage> watermarks() {
    return watermarks;
  }

  private void addSeries(String name, String shape, String kind, int perPeriod) {
    boolean dated = frequency != Frequency.ALL && random.nextInt(6) > 0;
    boolean ids = random.nextBoolean();
    boolean versions = ids && random.nextBoolean();
    Frequency own =
        dated && random.nextInt(3) == 0
            ? pick(List.copyOf(EnumSet.range(frequency, Frequency.YEAR)))
            : frequency;
    series.append(
        "  %s: {shape: %s, kind: %s, file: %1$s.csv, value: value, missing: [-9]%s}\n"
            .formatted(
                name,
                shape,
                kind,
                (dated ? ", time: time" : "")
                    + (own == frequency ? "" : ", period: " + Words.of(own))
                    + (ids ? ", id: id, deleted: deleted" : "")
                    + (versions ? ", version: version" : "")
                    + maybe(pick(List.of(", absent: zero", ", absent: missing")))
                    + (dated && !kind.equals("level") ? maybe(", carry: 1") : "")));
    StringBuilder csv =
        new StringBuilder(
            "id,version,deleted,time,value,"
                + (shape.equals("unit") ? "unit" : "source,target")
                + "\n");
    int[] filled = random.ints(periods, first, first + periods).toArray();
    Set<String> cells = new HashSet<>();
    long latest = Long.MIN_VALUE;
    for (int row = 0; row < perPeriod * periods; row++) {
      int period = filled[random.nextInt(periods)];
      Instant time =
          dated
              ? Instant.ofEpochMilli(
                  frequency.start(period)
                      + random.nextInt(2) * (frequency.end(period) - frequency.start(period) - 1))
              : null;
      String source = pick(UNITS);
      String target = shape.equals("unit") ? null : pick(UNITS);
      if (!ids
          && !kind.equals("sum")
          && !cells.add(time + Stream.of(source, "" + target).sorted().toList().toString())) {
        continue;
      }
      String id = ids ? Integer.toString(random.nextInt(perPeriod * periods * 2 / 3)) : null;
      Long version = versions ? Long.valueOf(random.nextInt(3)) : null;
      boolean deleted = ids && random.nextInt(6) == 0;
      double value =
          pick(List.of(0.0, 1.0, 1.0, 2.0, 3.0, 5.0, 0.1, -9.0, name.equals("events") ? 8.0 : 0.7));
      csv.append(
              Stream.of(id, version, deleted, time, value, source, target)
                  .limit(target == null ? 6 : 7)
                  .map(cell -> Objects.toString(cell, ""))
                  .map(cell -> cell.contains(",") ? '"' + cell + '"' : cell)
                  .collect(joining(",")))
          .append('\n');
      SentMessage sent =
          new SentMessage(
              Wire.encode(
                  target == null
                      ? new UnitRecord(name, id, time, source, value, false, version, deleted, null)
                      : new DyadRecord(
                          name, id, time, source, target, value, false, version, deleted, null)),
              1_700_000_000_000L + row);
      records.addAll(
          Collections.nCopies(
              (ids || !kind.equals("sum")) && random.nextInt(4) == 0 ? 2 : 1, sent));
      latest = dated ? Math.max(latest, time.toEpochMilli()) : latest;
    }
    write(name + ".csv", csv.toString());
    watermarks.add(
        new SentMessage(
            Wire.encode(
                new Watermark(
                    name,
                    dated ? Instant.ofEpochMilli(own.end(own.periodOf(latest))) : null,
                    false)),
            1_700_000_000_000L));
  }

  private void write(String file, String text) {
    try {
      Files.writeString(Files.createDirectories(directory).resolve(file), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String maybe(String text) {
    return random.nextBoolean() ? text : "";
  }

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }
}
