package io.spillover.app.files.layouts;

import io.spillover.app.files.profile.ColumnProfile;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Knows the levels that stand for the sum of other levels. */
final class Totals {
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?i)(grand |sub-?)?totals?|tot|_t|all|overall|both( sexes)?|(total|all)[ ,:(-].*|.*["
              + " ,-]total");

  /** Regions as the World Bank, Comtrade, Eurostat, the OECD and the United Nations write them. */
  private static final Pattern REGION =
      Pattern.compile(
          "(?i)(grand |sub-?)?total( .*)?|all (countries|regions|states|areas)|world("
              + " total)?|wld|w00|owid_wrl|eu\\d\\d.*|ea\\d\\d.*|eea(\\d.*)?|efta|(european"
              + " union|euro area|european economic area|european free"
              + " trade|oecd|extra-eu).*|(low|lower[ -]middle|middle|upper[ -]middle|high|low &"
              + " middle)[ -]income.*");

  /** These are totals beside countries, and units by themselves. */
  private static final Pattern CONTINENT =
      Pattern.compile(
          "(?i)africa|asia|europe|oceania|americas|(north|south) america|(sub-saharan africa|latin"
              + " america|east asia &|europe &|middle east &).*|south asia|arab world|eu|ea");

  /** The World Bank's groups of countries. */
  private static final Set<String> WORLD_BANK =
      Set.of(
          ("AFE AFW ARB CEB CSS EAP EAR EAS ECA ECS EMU EUU FCS HIC HPC IBD IBT IDA IDB IDX INX LAC"
               + " LCN LDC LIC LMC LMY LTE MEA MIC MNA NAC OED OSS PRE PSS PST SAS SSA SSF SST TEA"
               + " TEC TLA TMN TSA TSS UMC WLD")
              .split(" "));

  private Totals() {}

  /** The level of a breakdown that holds the others. Beside M and F, that is also T. */
  static Optional<String> of(ColumnProfile column) {
    return column
        .levels(level -> TOTAL.matcher(level).matches() || (level.equals("T") && column.has("M")))
        .stream()
        .min(Comparator.comparingInt(String::length));
  }

  /** The levels of a column of units that are groups of them; none if all are. */
  static List<String> amongUnits(ColumnProfile column) {
    boolean worldBank = column.has("WLD") || column.isNamed("country_code|economy");
    boolean countries =
        column.levels().size() > 2 * column.levels(CONTINENT.asMatchPredicate()).size()
            && column.levels().stream().anyMatch(REGION.asMatchPredicate());
    List<String> groups =
        column.levels(
            level ->
                REGION.matcher(level).matches()
                    || (countries && CONTINENT.matcher(level).matches())
                    || (worldBank && WORLD_BANK.contains(level)));
    return groups.size() < column.levels().size() ? groups : List.of();
  }
}
