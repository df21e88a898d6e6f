package io.spillover.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdsTest {
  @Test
  void shouldSortNumbersByValueAndBeforeText() {
    List<String> sorted =
        List.of(
            "2", "007", "7", "10", "99999999999999999999999", "-1", "1a", "B", "a", "é", "Ａ", "😀");
    List<String> shuffled = new ArrayList<>(sorted);
    Collections.shuffle(shuffled, new Random(1));
    shuffled.sort(Ids.ORDER);
    assertThat(shuffled).isEqualTo(sorted);
  }

  @Test
  void shouldTrimAndComposeButKeepAllElse() {
    assertThat(Ids.normalize("\u00a0Co\u0302te ")).isEqualTo("Côte");
    assertThat(Ids.normalize("007")).isEqualTo("007");
    assertThat(Ids.skeleton("ｕ.s.a"))
        .isEqualTo(Ids.skeleton("USA"))
        .isNotEqualTo(Ids.skeleton("US"));
  }
}
