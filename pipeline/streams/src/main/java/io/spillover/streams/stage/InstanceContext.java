package io.spillover.streams.stage;

import io.spillover.streams.compute.BudgetEnforcer;
import io.spillover.streams.compute.FitExecutor;
import io.spillover.streams.metrics.PipelineMetrics;
import io.spillover.streams.source.Mapping;
import io.spillover.streams.wire.Formats;
import io.spillover.study.job.Job;
import io.spillover.study.spec.Study;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What all partitions on one instance have in common.
 *
 * @param mappings by series, for those that read a topic of their own
 * @param warnings takes what an operator should read; it may be called from any thread
 */
public record InstanceContext(
    Study study,
    List<Job> jobs,
    FitExecutor executor,
    BudgetEnforcer budgetEnforcer,
    Formats formats,
    Map<String, Mapping> mappings,
    PipelineMetrics metrics,
    Consumer<String> warnings) {}
