package io.spillover.streams;

import java.util.function.Consumer;

/**
 * What all partitions on one instance have in common.
 *
 * @param warnings takes what an operator should read; it may be called from any thread
 */
record Shared(FitExecutor executor, PipelineMetrics metrics, Consumer<String> warnings) {}
