package io.spillover.app.files.stata;

import io.spillover.study.Ids;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** The sets of value labels that end a file. */
final class ValueLabels {
  private static final int MAX_SIZE = 64 << 20;

  /** About what a label takes on the heap beside its text. */
  private static final int PER_LABEL = 128;

  private static final int FIRST_MISSING = 2_147_483_621;

  private final Map<String, Map<String, String>> sets = new HashMap<>();
  private long size;

  ValueLabels(StataInput in, StataHeader header) throws IOException {
    header.tag("<value_labels>");
    while (header.isTagged() ? in.accept("<lbl>") : in.remaining() > 0) {
      // The length of the table, which its own counts repeat.
      in.skip(4);
      String name = header.text().decode(in.bytes(header.nameBytes()));
      in.skip(3);
      sets.put(name, readTable(in, header.text()));
      header.tag("</lbl>");
    }
    header.tag("</value_labels></stata_dta>");
  }

  /** The labels by their numbers; none if the file lacks the set, which Stata allows. */
  Map<String, String> of(StataVariable variable) {
    return variable.labelSet().isEmpty()
        ? Map.of()
        : sets.getOrDefault(variable.labelSet(), Map.of());
  }

  private Map<String, String> readTable(StataInput in, StataText text) throws IOException {
    long count = in.unsigned(4);
    long textBytes = in.unsigned(4);
    if (2 * Integer.BYTES * count + textBytes > in.remaining()) {
      throw new IOException("it is cut short in its value labels");
    }
    reserve((count + 1) * PER_LABEL + textBytes);
    int[] offsets = readInts(in, (int) count);
    int[] numbers = readInts(in, (int) count);
    byte[] texts = in.bytes((int) textBytes);
    Map<String, String> labels = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      if (offsets[i] < 0 || offsets[i] > texts.length) {
        throw new IOException("a value label lies outside its table");
      }
      String label = Ids.normalize(text.decode(texts, offsets[i]));
      reserve(label.length());
      if (numbers[i] < FIRST_MISSING && !label.isEmpty()) {
        labels.put(String.valueOf(numbers[i]), label);
      }
    }
    return labels;
  }

  private static int[] readInts(StataInput in, int count) throws IOException {
    int[] numbers = new int[count];
    for (int i = 0; i < count; i++) {
      numbers[i] = in.take(Integer.BYTES).getInt();
    }
    return numbers;
  }

  private void reserve(long bytes) throws IOException {
    size += bytes;
    if (size > MAX_SIZE) {
      throw new IOException("its value labels take more than 64 MiB");
    }
  }
}
