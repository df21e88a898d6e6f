package io.spillover.app.files.countries;

import io.spillover.study.Ids;
import io.spillover.study.LooseText;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the spellings of one country's name have in common, and the names that are no country's. */
final class CountryNames {
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s\\p{Z},()/:&_\\-–]+");
  private static final Set<String> FILLERS = Set.of("THE", "OF", "AND");
  private static final Map<String, String> ABBREVIATIONS =
      Map.of(
          "ST",
          "SAINT",
          "REP",
          "REPUBLIC",
          "DEM",
          "DEMOCRATIC",
          "IS",
          "ISLANDS",
          "ISDS",
          "ISLANDS");

  /** By their keys, names that two countries answer to, with those countries' ISO codes. */
  private static final Map<String, List<String>> AMBIGUOUS =
      Map.of(
          "CONGO", List.of("COG", "COD"),
          "KOREA", List.of("KOR", "PRK"),
          "VIRGINISLANDS", List.of("VIR", "VGB"));

  private static final Pattern REGION =
      Pattern.compile(
          "(?i)\\b(world|total|africa|americas?|asia|europe(an)?|euro|oceania|caribbean|pacific"
              + "|middle east|income|countries|economies|members|states|dividend|situations|union"
              + "|ida|ibrd|oecd|eu\\d*|channel islands|international)\\b");

  /** The codes that the World Bank gives to its regions and groups. */
  private static final Set<String> GROUP_CODES =
      Set.of(
          ("AFE AFW ARB CEB CHI CSS EAP EAR EAS ECA ECS EMU EUU FCS HIC HPC IBD IBT IDA IDB IDX INX"
                  + " LAC LCN LDC LIC LMC LMY LTE MEA MIC MNA NAC OED OSS PRE PSS PST SAS SSA SSF"
                  + " SST TEA TEC TLA TMN TSA TSS UMC WLD")
              .split(" ", -1));

  private CountryNames() {}

  /**
   * Two spellings are of one name if they share a key. The first key ignores the spaces, and the
   * second the order of the words, as in "Korea, Rep." for "Republic of Korea".
   */
  static List<String> keys(String name) {
    List<String> words =
        name.length() > Ids.MAX_LENGTH
            ? List.of()
            : Stream.of(BETWEEN_WORDS.split(name, -1))
                .map(LooseText::key)
                .filter(word -> word.chars().anyMatch(Character::isLetterOrDigit))
                .filter(word -> !FILLERS.contains(word))
                .map(word -> ABBREVIATIONS.getOrDefault(word, word))
                .toList();
    return List.of(
        String.join("", words), words.stream().sorted().collect(Collectors.joining(" ")));
  }

  /** The ISO codes of the countries that share a name; none for any other text. */
  static List<String> meanings(String name) {
    return AMBIGUOUS.getOrDefault(keys(name).get(0), List.of());
  }

  /** For a text that is no country. It only words a message. */
  static boolean looksLikeGroup(String text) {
    return GROUP_CODES.contains(text) || REGION.matcher(text).find();
  }
}
