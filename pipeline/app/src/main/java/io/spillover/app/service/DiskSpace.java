package io.spillover.app.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The space left for a data directory. The service stops while there is still a margin, so that it
 * can close its stores and its broker in good order.
 */
public final class DiskSpace {
  private final File directory;
  private final long margin;

  public DiskSpace(Path directory, long marginBytes) {
    this.directory = directory.toFile();
    margin = marginBytes;
  }

  void bindTo(MeterRegistry registry) {
    Gauge.builder("spillover.disk.free", directory::getUsableSpace)
        .description("Space left for the data directory")
        .baseUnit("bytes")
        .register(registry);
    Gauge.builder("spillover.disk.total", directory::getTotalSpace)
        .description("Size of the data directory's file system")
        .baseUnit("bytes")
        .register(registry);
  }

  /** The problem, if less than the margin is free. A file system that reports no size passes. */
  Optional<String> problem() {
    long free = directory.getUsableSpace();
    return free >= margin || directory.getTotalSpace() == 0
        ? Optional.empty()
        : Optional.of(
            "%s has %d MiB free, less than --min-free-disk (%d MiB); nothing is lost, so make room and start again"
                .formatted(directory, free >> 20, margin >> 20));
  }
}
