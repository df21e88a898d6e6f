package io.spillover.app.files.formats;

import io.spillover.app.files.Spool;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A workbook's numbered strings, in pages on disk, of which the heap holds those used last. */
final class SharedStrings implements AutoCloseable {
  private static final int PAGE = 64;
  private static final long HEAP_BYTES = 8 << 20;

  private final Spool<Integer> pages = new Spool<>();
  private final Map<Integer, List<String>> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long heapBytes;
  private int count;

  void add(String text) {
    pages.append(count++ / PAGE, out -> out.string(text));
  }

  int size() {
    return count;
  }

  String get(int index) {
    int number = Objects.checkIndex(index, count) / PAGE;
    List<String> page = recent.get(number);
    if (page == null) {
      for (Iterator<List<String>> oldest = recent.values().iterator();
          heapBytes > HEAP_BYTES;
          oldest.remove()) {
        heapBytes -= bytes(oldest.next());
      }
      List<String> read = new ArrayList<>(PAGE);
      pages.forEach(number, in -> read.add(in.string()));
      heapBytes += bytes(read);
      recent.put(number, read);
      page = read;
    }
    return page.get(index % PAGE);
  }

  @Override
  public void close() {
    pages.close();
  }

  private static long bytes(List<String> page) {
    return page.stream().mapToLong(text -> 48 + text.length()).sum();
  }
}
