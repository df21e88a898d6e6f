package io.spillover.spatial.internal.latent;

/** How a response y follows from a normal latent value v and a point c. */
public enum ResponseLink {
  /** y = v. */
  LINEAR,
  /** y = 1 if v > 0, else 0. */
  PROBIT,
  /** y = max(v, c). */
  CENSORED,
  /** y = max(exp v, c). */
  LOGGED,
  /** y = max(exp v − c, 0), where c is a parameter. */
  THRESHOLD
}
