package io.spillover.streams;

import io.spillover.streams.fit.FitExecutor;
import io.spillover.streams.fit.Warden;
import io.spillover.streams.wire.Formats;
import io.spillover.study.Study;
import io.spillover.study.job.Job;
import java.util.List;
import java.util.function.Consumer;

/**
 * What all partitions on one instance have in common.
 *
 * @param warnings takes what an operator should read; it may be called from any thread
 */
record Shared(
    Study study,
    List<Job> jobs,
    FitExecutor executor,
    Warden warden,
    Formats formats,
    PipelineMetrics metrics,
    Consumer<String> warnings) {}
