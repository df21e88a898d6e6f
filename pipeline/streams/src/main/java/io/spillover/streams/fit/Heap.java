package io.spillover.streams.fit;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;

/** What the JVM can tell of the use of its heap. */
final class Heap {
  private static final List<MemoryPoolMXBean> LASTING_POOLS =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
          .toList();

  private Heap() {}

  /** The bytes that have outlived a collection. Cheap, and counts some garbage. */
  static long lasting() {
    long used = 0;
    for (MemoryPoolMXBean pool : LASTING_POOLS) {
      used += pool.getUsage().getUsed();
    }
    return used;
  }

  /** The bytes in use. It costs a full collection. */
  static long live() {
    ManagementFactory.getMemoryMXBean().gc();
    return lasting();
  }

  /** All that a thread has ever allocated; 0 on a JVM that does not count. */
  static long allocatedBy(Thread thread) {
    return ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads
        ? Math.max(0, threads.getThreadAllocatedBytes(thread.getId()))
        : 0;
  }
}
