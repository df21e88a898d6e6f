package io.spillover.study.result;

import java.util.List;

/**
 * The warnings about one series or result in one period.
 *
 * @param subject {@code series}, or the kind of the job, such as {@code model}
 */
public record Warnings(String subject, String name, String period, List<Warning> list) {
  public static final String SERIES = "series";

  /** Goes before each warning in a fit's message. */
  public static final String LABEL = "Warning: ";

  /** The subject and the name, since a series and a model may share a name. */
  public String qualifiedName() {
    return subject + ":" + name;
  }
}
