package io.spillover.app.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchTablesTest {
  @Test
  void shouldSpreadSerialIdsOverAnyNumberOfBuckets() {
    List<String> ids = IntStream.range(0, 50_000).mapToObj(id -> "i" + id).toList();
    for (int buckets = 1; buckets <= 130; buckets++) {
      int[] sizes = new int[buckets];
      for (String id : ids) {
        sizes[BatchTables.bucket(id, buckets)]++;
      }
      assertThat(IntStream.of(sizes).max().orElseThrow())
          .as("of %d buckets", buckets)
          .isLessThan(3 * ids.size() / buckets / 2);
    }
  }
}
