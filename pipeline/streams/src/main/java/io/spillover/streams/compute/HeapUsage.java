package io.spillover.streams.compute;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;

/** What the JVM can tell of the use of its heap. */
final class HeapUsage {
  private static final List<MemoryPoolMXBean> TENURED_POOLS =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
          .toList();

  private HeapUsage() {}

  /** The bytes that have outlived a collection. Cheap, and counts some garbage. */
  static long tenured() {
    long used = 0;
    for (MemoryPoolMXBean pool : TENURED_POOLS) {
      used += pool.getUsage().getUsed();
    }
    return used;
  }

  /** The bytes in use. It costs a full collection. */
  static long live() {
    ManagementFactory.getMemoryMXBean().gc();
    return tenured();
  }

  /** All that a thread has ever allocated; 0 on a JVM that does not count. */
  static long allocatedBy(Thread thread) {
    return ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads
        ? Math.max(0, threads.getThreadAllocatedBytes(thread.getId()))
        : 0;
  }
}
