package io.spillover.app;

import io.spillover.app.report.ResultFiles;
import io.spillover.streams.BatchReference;
import io.spillover.streams.RandomStudy;
import io.spillover.streams.SentMessage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The streams' tests hold the pipeline to the same reference, on the same studies. */
class FitEqualsReferenceTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("studies", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldWriteWhatFollowsFromTheSameRecordsAsMessages(long seed, @TempDir Path directory) {
    Workspace work = new Workspace(directory);
    RandomStudy study = new RandomStudy(seed, directory);
    List<SentMessage> input = new ArrayList<>(study.records());
    input.addAll(study.watermarks());
    for (int edits = 0; edits < 2; edits++) {
      try (ResultFiles files = new ResultFiles(study.study(), work.path("reference"))) {
        BatchReference.results(study.study(), input).forEach(files::write);
        files.commit();
      }
      work.assertEqualsFit("reference");
      study.edit();
    }
  }
}
