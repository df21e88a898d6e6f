package io.spillover.streams;

import io.spillover.study.job.Job;
import java.util.List;
import java.util.function.Consumer;

/**
 * What all partitions on one instance have in common.
 *
 * @param warnings takes what an operator should read; it may be called from any thread
 */
record Shared(
    List<Job> jobs, FitExecutor executor, PipelineMetrics metrics, Consumer<String> warnings) {}
