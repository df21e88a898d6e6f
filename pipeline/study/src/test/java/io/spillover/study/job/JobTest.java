package io.spillover.study.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.spillover.study.evaluation.Inputs;
import io.spillover.study.plan.Jobs;
import io.spillover.study.reader.StudyReader;
import io.spillover.study.spec.Study;
import io.spillover.study.table.TableCatalog;
import io.spillover.study.table.TableResolver;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class JobTest {
  @Test
  void shouldTurnAnyFailureOfTheLastStepIntoAFailedResultThatIsWorthRetrying() {
    Study study =
        StudyReader.read(
            new StringReader("study: s\nseries: {x: {shape: unit, kind: sum}}"), Path.of("s.yaml"));
    Job job = Jobs.of(study).get(0);
    Inputs inputs =
        job.gather(0, new TableResolver(new TableCatalog(study), (series, period) -> null, 0));
    List<Runnable> faults =
        List.of(
            () -> {
              throw new OutOfMemoryError();
            },
            () -> {
              throw new IllegalStateException();
            });

    for (Runnable fault : faults) {
      List<String> failures =
          job.run(
              inputs,
              (result, repeatable) -> {
                if (repeatable) {
                  fault.run();
                }
                return result.failures();
              });
      assertThat(failures).singleElement().asString().startsWith("'x' failed for all");
    }
  }
}
