package io.spillover.app.files.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CurrentRecordsTest {
  @Test
  void shouldSpreadSerialIdsOverAnyNumberOfBuckets() {
    List<String> ids = IntStream.range(0, 50_000).mapToObj(id -> "" + id).toList();
    for (int buckets = 1; buckets <= 130; buckets++) {
      int[] sizes = new int[buckets];
      for (String id : ids) {
        sizes[CurrentRecords.bucket(id, buckets)]++;
      }
      assertThat(IntStream.of(sizes).max().orElseThrow())
          .as("of %d buckets", buckets)
          .isLessThan(3 * ids.size() / buckets / 2);
    }
  }
}
