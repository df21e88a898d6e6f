package io.spillover.app.files.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharedStringsTest {
  @Test
  void shouldFindEverySharedStringAfterItsPageHasLeftTheHeap() {
    try (SharedStrings strings = new SharedStrings()) {
      IntFunction<String> text = index -> index + "é".repeat(200);
      IntStream.range(0, 50_000).mapToObj(text).forEach(strings::add);
      assertThat(new Random(3).ints(5_000, 0, 50_000))
          .allMatch(index -> strings.get(index).equals(text.apply(index)));
    }
  }
}
