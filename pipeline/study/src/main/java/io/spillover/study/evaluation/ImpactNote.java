package io.spillover.study.evaluation;

/** A sentence for a fit's message, on what the impact of one variable leaves out. */
public record ImpactNote(String variable, String sentence) {
  /** A sentence that starts "The impact of VARIABLE". */
  static ImpactNote about(String variable, String predicate) {
    return new ImpactNote(variable, "The impact of " + variable + " " + predicate + ".");
  }
}
