package io.spillover.study.series;

/** The ways in which the built-in table names a country. */
public enum CountryCode {
  NAME,
  ISO2,
  ISO3,
  ISO_NUMERIC,
  /** The abbreviation in the Correlates of War's list of states. */
  COW,
  COW_NUMBER,
  /** The number in Gleditsch and Ward's list, which UCDP uses. */
  GW_NUMBER
}
