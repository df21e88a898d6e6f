package io.spillover.spatial.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.spatial.Normalization;
import io.spillover.spatial.fixtures.ExampleWeights;
import io.spillover.spatial.internal.weights.SpatialFilter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LruCacheTest {
  private record Load(long bytes) implements LruCache.Sized {}

  private final LruCache memo = new LruCache(100);
  private final List<String> computed = new ArrayList<>();

  private void ask(String key, long bytes) {
    memo.get(
        key,
        Load.class,
        () -> {
          computed.add(key);
          return new Load(bytes);
        });
  }

  @Test
  void shouldEvictTheLeastRecentlyUsed() {
    List.of("a", "b", "a", "c", "a", "b").forEach(key -> ask(key, 40));
    assertThat(computed).containsExactly("a", "b", "c", "b");
  }

  @Test
  void shouldNotLetAnOversizedValueDisplaceTheRest() {
    List.of("a", "huge", "huge", "a").forEach(key -> ask(key, key.equals("a") ? 40 : 101));
    assertThat(computed).containsExactly("a", "huge", "huge");
  }

  @Test
  void shouldShareAFilterByContentAndNotByPattern() {
    SpatialFilter raw = SpatialFilter.of(ExampleWeights.lattice(5, 0));
    assertThat(SpatialFilter.of(ExampleWeights.lattice(5, 0))).isSameAs(raw);
    assertThat(SpatialFilter.of(Normalization.ROW.apply(ExampleWeights.lattice(5, 0))))
        .isNotSameAs(raw);
  }
}
