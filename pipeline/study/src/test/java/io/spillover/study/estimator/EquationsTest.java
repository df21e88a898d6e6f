package io.spillover.study.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.spillover.spatial.Restriction;
import io.spillover.spatial.Term;
import io.spillover.study.UserError;
import io.spillover.study.yaml.Setting;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;

class EquationsTest {
  private static List<Restriction> read(String yaml) {
    List<Term> terms =
        Stream.of("(Intercept)", "a", "ab", "a:ab", "log(x+1)", "I(a>=2)")
            .map(name -> new Term(name, List.of()))
            .toList();
    return new Equations(terms)
        .read(
            new Setting(
                "s.yaml",
                "tests",
                1,
                new Compose(LoadSettings.builder().build()).composeString(yaml).orElseThrow()));
  }

  @Test
  void shouldCollectTermsWhateverOperatorsTheirTextHolds() {
    assertThat(read("2 * log(x + 1) - I(a >= 2) / 4 + 1 = a:ab - 1e-1 * ab + 3"))
        .containsExactly(
            new Restriction(Map.of("log(x+1)", 2.0, "I(a>=2)", -0.25, "a:ab", -1.0, "ab", 0.1), 2));
    assertThat(read("'-spatial_lag = unit[New Zealand] + (Intercept) - 1'"))
        .containsExactly(
            new Restriction(
                Map.of("spatial_lag", -1.0, "unit[New Zealand]", -1.0, "(Intercept)", -1.0), -1));
  }

  @Test
  void shouldReadAChainAsSeveralEquations() {
    assertThat(read("a = ab = 1")).isEqualTo(read("[a = ab, ab = 1]")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a | not an equation",
        "a = | expected a number",
        "a = a | restricts no coefficient",
        "a * ab = 0 | expected a number",
        "spatial_lga = 0 | did you mean 'spatial_lag'",
        "a / 0 = 1 | not finite",
        "[] | empty"
      })
  void shouldSayWhatIsWrong(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(UserError.class)
        .hasMessageContaining(message);
  }
}
