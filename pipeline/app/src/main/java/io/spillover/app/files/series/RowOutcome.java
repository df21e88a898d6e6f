package io.spillover.app.files.series;

import io.spillover.study.table.InputRecord;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a row that is not rejected gives, while {@link RecordBuilder} gathers it. */
final class RowOutcome {
  final List<InputRecord> records = new ArrayList<>(2);

  /** The ids that the recoding lacks, whether their records were kept or dropped. */
  final Set<String> unmatchedIds = new LinkedHashSet<>(0);

  /** The records that the recoding dropped. */
  int unmatched;

  /** The records that were dropped as lying outside every place. */
  int unplaced;

  /** Whether {@code where} left the row out. */
  boolean filtered;
}
