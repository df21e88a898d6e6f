package io.spillover.app.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.app.copies.BlockIndex;
import io.spillover.app.copies.ResultStore;
import io.spillover.schemas.CellBlock;
import io.spillover.schemas.CellValue;
import io.spillover.schemas.Stamp;
import io.spillover.schemas.Wire;
import io.spillover.streams.Topic;
import io.spillover.streams.codec.ResultDecoder;
import io.spillover.study.result.ResultKind;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultStoreTest {
  private static final ResultStore.Name TRADE =
      new ResultStore.Name(Topic.of(ResultKind.TABLES), "trade");

  @TempDir private Path directory;
  private ResultStore store;

  @BeforeEach
  void open() {
    store = new ResultStore(directory);
  }

  @Test
  void shouldShowTheLastWholeRevisionUntilTheNextIsWhole() {
    put(1, 0, 2);
    assertThat(store.revisions(TRADE)).isEmpty();
    put(1, 1, 2);
    put(2, 0, 3);
    put(2, 1, 3);
    assertThat(shown()).containsExactly(10.0, 11.0);
    put(2, 2, 3);
    assertThat(shown()).containsExactly(20.0, 21.0, 22.0);
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void shouldSkipWhatCompactionHasLeftOfOlderRevisions() {
    put(1, 1, 2);
    put(2, 0, 2);
    put(3, 1, 2);
    assertThat(shown()).isEmpty();
    put(4, 0, 2);
    put(5, 0, 1);
    assertThat(shown()).containsExactly(50.0);
    assertThat(directory.toFile().list()).hasSize(1);
  }

  @Test
  void shouldForgetAResultOnlyOnTheTombstoneOfItsFirstBlock() {
    put(1, 0, 1);
    store.remove(Topic.of(ResultKind.TABLES), "trade/2001/1");
    assertThat(shown()).containsExactly(10.0);
    store.remove(Topic.of(ResultKind.TABLES), "trade/2001/0");
    assertThat(store.names(Topic.of(ResultKind.TABLES))).isEmpty();
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void shouldNeverMixRevisionsForAReaderOnAnotherThread() {
    put(0, 0, 2);
    put(0, 1, 2);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> IntStream.range(2, 1000).forEach(block -> put(block / 2, block % 2, 2)));
    do {
      List<Double> values = shown();
      assertThat(values).containsExactly(values.get(0), values.get(0) + 1);
    } while (!writer.isDone());
    writer.join();
  }

  /** The block's one value tells its revision and its index. */
  private void put(long revision, int index, int count) {
    Stamp stamp = new Stamp("trade", "2001", revision, "final", "closed", "", "", Instant.EPOCH);
    CellBlock block =
        new CellBlock(
            stamp,
            index,
            count,
            null,
            null,
            null,
            List.of(new CellValue("A", null, null, 10.0 * revision + index)));
    store.put(
        Topic.of(ResultKind.TABLES),
        block,
        Wire.encode(block),
        BlockIndex.of(ResultDecoder.table(TRADE.topic(), block)));
  }

  private List<Double> shown() {
    return store.excerpt(TRADE, "2001", null, null).stream()
        .flatMap(excerpt -> Layer.of(excerpt).rows().stream())
        .map(row -> row.values().get(0))
        .toList();
  }
}
