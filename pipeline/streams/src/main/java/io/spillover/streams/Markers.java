package io.spillover.streams;

import org.jspecify.annotations.Nullable;

/**
 * The names under which the pipeline's own markers travel. Each goes the way of a watermark, first
 * through every input partition and then through the stages, and so overtakes no record. No series
 * can have one of these names.
 */
public final class Markers {
  /** A user's {@code Probe}, with its token. */
  public static final String PROBE = "";

  /** The probe of {@code --wait}, kept apart so that users' tokens can be on any scale. */
  public static final String WAIT = "/wait";

  /** The end of the input that a rebuild must read before it publishes. */
  public static final String REBUILT = "/rebuilt";

  /** The start of the period from which stored data expire; the planner decides it. */
  public static final String RETENTION = "/retention";

  private static final String SOURCE = "/source/";
  private static final String EVENT_TIME = "/event-time";

  private Markers() {}

  /** The latest time of a series' records, as against a watermark declared under its own name. */
  public static String eventTime(String series) {
    return series + EVENT_TIME;
  }

  /**
   * How far a series' own topic has been copied. An even value says that a backlog follows, and an
   * odd one that all partitions of the topic have been copied up to one moment.
   */
  public static String source(String series) {
    return SOURCE + series;
  }

  /** The series of a {@link #source} marker; null for any other name. */
  public static @Nullable String seriesOfSource(String name) {
    return name.startsWith(SOURCE) ? name.substring(SOURCE.length()) : null;
  }

  /** Whether a value of a {@link #source} marker says that a backlog follows. */
  public static boolean isBacklog(long value) {
    return value > 0 && value % 2 == 0;
  }

  /** The series of a declared watermark or of an event time. */
  public static String series(String name) {
    return name.endsWith(EVENT_TIME)
        ? name.substring(0, name.length() - EVENT_TIME.length())
        : name;
  }

  /** {@link #RETENTION} in the input topic, where a rebuild must pass over those from before it. */
  public static String retentionSince(long rebuiltAt) {
    return RETENTION + "/" + rebuiltAt;
  }

  /** Whether it vouches for all that came before it, other markers included. */
  public static boolean isProbe(String name) {
    return name.equals(PROBE) || name.equals(WAIT) || name.equals(REBUILT);
  }
}
