package io.spillover.app.files.countries;

import io.spillover.study.series.CountryCode;
import java.util.List;
import java.util.Map;

/**
 * A country's names and codes during one span of time.
 *
 * @param codes of each kind, the one that is written and then those that are only read
 * @param end the first instant at which they no longer hold; the greatest long for its last codes
 */
public record Country(Map<CountryCode, List<String>> codes, long end) {
  public String name() {
    return code(CountryCode.NAME);
  }

  /** Empty if it has none of that kind. */
  public String code(CountryCode kind) {
    return all(kind).isEmpty() ? "" : all(kind).get(0);
  }

  public List<String> all(CountryCode kind) {
    return codes.getOrDefault(kind, List.of());
  }
}
