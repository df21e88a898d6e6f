package io.spillover.app.files.series;

import io.spillover.app.files.countries.Country;
import io.spillover.app.files.countries.CountryMatcher;
import io.spillover.study.Words;
import io.spillover.study.series.Recoding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The built-in countries, as a recoding from one kind of code to another. */
final class CountryTable implements IdTable {
  private static final int MAX_REMEMBERED = 10_000;

  private final Recoding.Countries kinds;
  private final Set<String> known;
  private final Map<String, List<Code>> inFile = new HashMap<>();
  private CountryMatcher matcher;

  CountryTable(Recoding.Countries kinds) {
    this.kinds = kinds;
    known = CountryMatcher.known(kinds.from());
    matcher = new CountryMatcher(kinds.from(), Set::of);
  }

  @Override
  public void startFile(Supplier<Set<String>> ids) {
    matcher = new CountryMatcher(kinds.from(), ids);
    inFile.clear();
  }

  /** A row without a time gets the country's last code. */
  @Override
  public List<Code> codes(String id, boolean dated) {
    if (inFile.size() == MAX_REMEMBERED) {
      inFile.clear();
    }
    List<Code> codes = inFile.computeIfAbsent(id, this::lookUp);
    return dated || codes.isEmpty() ? codes : codes.subList(codes.size() - 1, codes.size());
  }

  @Override
  public Set<String> ids() {
    return known;
  }

  @Override
  public String problem(String id) {
    List<Country> history = matcher.match(id);
    return history.isEmpty()
        ? matcher.problem(id)
        : "is %s, which has no %s".formatted(history.get(0).name(), Words.of(kinds.to()));
  }

  private List<Code> lookUp(String id) {
    List<Country> history = matcher.match(id);
    List<Code> codes = new ArrayList<>();
    long first = Long.MIN_VALUE;
    for (int k = 0; k < history.size(); k++) {
      Country country = history.get(k);
      long last = k == history.size() - 1 ? Long.MAX_VALUE : country.end() - 1;
      if (!country.code(kinds.to()).isEmpty()) {
        codes.add(new Code(country.code(kinds.to()), first, last));
      }
      first = country.end();
    }
    return codes;
  }
}
